/* A Valgrind tool that tells mmulab of a program's accesses, memory map and processes. It has no C
 * library, only Valgrind's. Valgrind runs one thread at a time, so nothing here needs a lock. */
#pragma once

#include "tracer/messages.h"

#include <pub_tool_basics.h>

#include <pub_tool_tooliface.h>
#include <pub_tool_vki.h>

/* ---- channel.c ---- */

/* Where the next access goes. Instrumented code stores here and moves it on. */
extern uint64_t *next_word;
extern uint64_t *const end_of_words;

Bool channel_option(const HChar *option);
void channel_open(void);
/* In the child of a fork. */
void channel_forked(void);
UInt channel_pid(void);

void send_accesses(void);
/* After the accesses before it. A pid of 0 stands for this process's. */
void send_event(enum message_kind kind, struct event_message event);
/* An access to each page of a range, by the kernel for the program. */
void touch_pages(enum traced_access kind, Addr address, SizeT size);

static inline uint64_t access_tag(enum traced_access kind, UInt size)
{
    return (uint64_t)kind << ACCESS_KIND_SHIFT | (uint64_t)(size - 1) << ACCESS_SIZE_SHIFT;
}

/* ---- accesses.c ---- */

IRSB *instrument(VgCallbackClosure *closure, IRSB *block, const VexGuestLayout *layout,
                 const VexGuestExtents *extents, const VexArchInfo *host, IRType guest_word,
                 IRType host_word);

/* ---- memory_map.c ---- */

void track_memory_map(void);
void map_stack(ThreadId thread);
void memory_call_begins(UInt call, const UWord *arguments);
void memory_call_succeeded(UInt call, const UWord *arguments, UWord result);
