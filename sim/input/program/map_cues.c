#include "sim/input/program/map_cues.h"

/* A real processor can read whatever it can write or execute. */
static unsigned permissions_of(const struct event_message *event)
{
    unsigned permissions =
        (event->may_write ? MAY_WRITE : 0) | (event->may_execute ? MAY_EXECUTE : 0);

    return permissions || event->may_read ? permissions | MAY_READ : 0;
}

static struct cue as_it_is(const struct event_message *event)
{
    static const enum command_kind calls[] = {
        [MESSAGE_MAP] = COMMAND_MMAP,         [MESSAGE_UNMAP] = COMMAND_MUNMAP,
        [MESSAGE_PROTECT] = COMMAND_MPROTECT, [MESSAGE_DISCARD] = COMMAND_MADVISE,
        [MESSAGE_MOVE] = COMMAND_MUNMAP,
    };

    return (struct cue){
        .kind = event->header.kind == MESSAGE_MOVE ? CUE_MOVE : CUE_CALL,
        .to = event->to,
        .call = {.kind = calls[event->header.kind],
                 .address = event->address,
                 .size = event->size,
                 .permissions = permissions_of(event),
                 .shared = event->is_shared,
                 .advice = ADVICE_DONTNEED,
                 .traced = {.file = file_identity(event->device, event->inode),
                            .offset = event->offset,
                            .in_memory = event->is_memory}},
    };
}

/* One of our pages may hold parts of several real mappings. It is private, allows everything, and
 * belongs to the first of them until it is unmapped or replaced as a whole. */
static size_t in_larger_pages(struct cue real, uint64_t page_size, struct cue *cues)
{
    vaddr_t mask = ~(page_size - 1), start = real.call.address, size = real.call.size;
    vaddr_t inner_start = (start + page_size - 1) & mask, inner_end = (start + size) & mask;
    size_t count = 0;

    if (inner_start < inner_end && real.call.kind != COMMAND_MPROTECT)
        cues[count++] = (struct cue){
            .kind = CUE_CALL,
            .call = {.kind = real.call.kind == COMMAND_MADVISE ? COMMAND_MADVISE : COMMAND_MUNMAP,
                     .address = inner_start,
                     .size = inner_end - inner_start,
                     .advice = ADVICE_DONTNEED}};
    if (real.kind != CUE_MOVE && real.call.kind != COMMAND_MMAP)
        return count;

    start = real.kind == CUE_MOVE ? real.to : start;
    cues[count++] = (struct cue){
        .kind = CUE_CALL,
        .call = {.kind = COMMAND_MMAP,
                 .address = start & mask,
                 .size = ((start + size + page_size - 1) & mask) - (start & mask),
                 .permissions = MAY_READ | MAY_WRITE | MAY_EXECUTE,
                 .traced = {.file = real.call.traced.in_memory ? 0 : real.call.traced.file,
                            .offset = real.call.traced.offset,
                            .gaps_only = true}}};
    return count;
}

size_t map_cues(const struct event_message *event, uint64_t page_size, struct cue *cues)
{
    if (event->size == 0)
        return 0;
    if (page_size > TRACER_PAGE_SIZE)
        return in_larger_pages(as_it_is(event), page_size, cues);
    cues[0] = as_it_is(event);
    return 1;
}
