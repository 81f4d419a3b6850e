/* The socket to mmulab, and the accesses that are waiting to go down it. */
#include "tracer/tracer.h"

#include <pub_tool_clientstate.h>
#include <pub_tool_libcassert.h>
#include <pub_tool_libcbase.h>
#include <pub_tool_libcfile.h>
#include <pub_tool_libcprint.h>
#include <pub_tool_libcproc.h>

#define OPTION "--channel="

static Int channel = -1;
static struct accesses_message waiting;

uint64_t *next_word = waiting.words;
uint64_t *const end_of_words = waiting.words + MOST_ACCESSES;

Bool channel_option(const HChar *option)
{
    if (VG_(strncmp)(option, OPTION, sizeof OPTION - 1) != 0)
        return False;
    channel = (Int)VG_(strtoll10)(option + sizeof OPTION - 1, NULL);
    return True;
}

/* Valgrind keeps the highest descriptors from the program, which therefore cannot close this one.
 * The tracer that starts after an exec gets our options, and the last --channel counts. */
void channel_open(void)
{
    static HChar option[32];
    const HChar *added = option;
    struct vki_rlimit limit;

    channel_forked();
    if (VG_(getrlimit)(VKI_RLIMIT_NOFILE, &limit) != 0)
        return;

    Int highest = (Int)(limit.rlim_cur - 1);

    if (channel == highest || sr_isError(VG_(dup2)(channel, highest)))
        return;
    VG_(close)(channel);
    channel = highest;
    VG_(sprintf)(option, OPTION "%d", channel);
    VG_(addToXA)(VG_(args_for_valgrind), &added);
}

void channel_forked(void)
{
    waiting.header.pid = (uint32_t)VG_(getpid)();
    next_word = waiting.words;
}

UInt channel_pid(void)
{
    return waiting.header.pid;
}

/* Once mmulab has stopped listening, the process has no more to do. */
static void send(const void *message, SizeT size)
{
    if (VG_(write)(channel, message, (Int)size) != (Int)size)
        VG_(exit)(1);
}

void send_accesses(void)
{
    if (next_word > waiting.words)
        send(&waiting, (SizeT)((HChar *)next_word - (HChar *)&waiting));
    next_word = waiting.words;
}

void send_event(enum message_kind kind, struct event_message event)
{
    event.header.kind = kind;
    if (!event.header.pid)
        event.header.pid = channel_pid();
    send_accesses();
    send(&event, sizeof event);
}

void touch_pages(enum traced_access kind, Addr address, SizeT size)
{
    for (Addr at = address; at < address + size; at = VG_PGROUNDDN(at) + VKI_PAGE_SIZE) {
        if (next_word == end_of_words)
            send_accesses();
        *next_word++ = access_tag(kind, 1) | at;
    }
}
