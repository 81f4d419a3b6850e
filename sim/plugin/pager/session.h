/* One run of a user's pager: what it is doing, and mmulab's own record of what it has done. The
 * record is what lets a mistake be named when it is made, rather than show as a wrong byte later.
 */
#pragma once

#include "model/os/base/kernel.h"
#include "model/os/memory/mapping.h"

#define INSIDE_MMULAB
#include <mmulab/pager.h>

enum hook { HOOK_START, HOOK_FAULT, HOOK_TLB_MISS };

/* A page that the pager has read. The first two members are kept as the built-in pager keeps them,
 * for the reports. */
struct known_page {
    struct page page;
    struct mapping mapping;

    uint64_t unsaved_store; /* the first reference to change it since the disk had it, or 0 */
    bool just_written;      /* to the disk, and not used since */
    frame_t cached_frame;   /* what the TLB may hold for it, unless fence_all has come since */
    uint64_t cached_era;

    /* Where it lost its frame, in the trap in hand. */
    struct known_page *next_displaced;
    const char *displaced_file;
    unsigned displaced_line;
};

struct session {
    struct pager_link link;
    struct observer auditor;
    struct kernel *kernel;
    struct process *process;
    const char *path;

    void *library;
    void (*start)(void);
    void (*fault)(uint64_t va, enum operation operation);
    bool (*tlb_miss)(uint64_t va, enum operation operation);
    struct pager_machine machine;
    bool started;

    /* The hook that runs, and its latest call; `line` is 0 until it has made one. */
    enum hook hook;
    vaddr_t va;
    enum access op;
    bool answer; /* of pager_tlb_miss */
    const char *file;
    unsigned line;
    uint64_t calls;
    bool has_read_disk, has_refilled;
    unsigned traps; /* of the reference in hand */

    uint64_t era;           /* calls of fence_all */
    struct map table_pages; /* each 4K of the tables that has been written */
    struct known_page *displaced;
};

/* Each fails the run with a message that says where and when, and returns false. The first names
 * the pager's latest call, and the second only its file. */
bool mistake_in_call(struct session *session, const char *format, ...)
    __attribute__((format(printf, 2, 3)));
bool mistake(struct session *session, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

const char *hook_name(enum hook hook);

/* NULL if the pager has never read it. */
struct known_page *session_page(const struct session *session, page_t number);
/* NULL if the frame is empty. */
struct known_page *session_page_in(const struct session *session, frame_t frame);

static inline page_t session_trapped_page(const struct session *session)
{
    return session->va >> session->kernel->page_shift;
}

static inline bool session_has_tables_at(const struct session *session, paddr_t address)
{
    return address >= session->machine.tables_start && address < session->machine.tables_end;
}
