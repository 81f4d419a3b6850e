#include "sim/input/program/message_stream.h"

#include "model/base/allocate.h"
#include "sim/input/forms/address_width.h"
#include "sim/input/program/family.h"

#include <stdlib.h>

#define BATCH_LENGTH 1024U
/* References from one access: a modify of every page that the largest can touch. */
#define MOST_PARTS (2 * (LARGEST_ACCESS / TRACER_PAGE_SIZE + 1))

struct message_stream {
    struct reference_stream stream;
    struct message_log *log;
    uint64_t place;
    struct mmu_config mmu;
    size_t *left_running;
    bool ended;
    struct family family;
    union message message;
    const uint64_t *next, *end; /* its accesses that are yet to be read */
    struct reference batch[BATCH_LENGTH + MOST_PARTS];
};

static bool fits(const struct message_stream *stream, vaddr_t start, uint64_t size,
                 struct error *error)
{
    vaddr_t outside;

    return range_fits(&stream->mmu, start, size, &outside) ||
           fail(error, "%s: %s", stream->log->name, explain_too_wide(&stream->mmu, outside).text);
}

static struct reference *each_page(struct reference *to, vaddr_t va, vaddr_t last,
                                   vaddr_t page_mask, enum access op)
{
    for (; va <= last; va = (va | page_mask) + 1)
        *to++ = (struct reference){.va = va, .op = (uint8_t)op};
    return to;
}

/* A modify writes first, since a processor asks for the right to write before it reads. So it
 * takes one fault on a new page, and not one for the zero page and another to copy that. */
static struct reference *split(struct reference *first, vaddr_t va, vaddr_t last, vaddr_t page_mask,
                               unsigned kind)
{
    struct reference *to = each_page(first, va, last, page_mask,
                                     kind == TRACED_MODIFY ? ACCESS_STORE : (enum access)kind);

    first->starts_record = true;
    return kind == TRACED_MODIFY ? each_page(to, va, last, page_mask, ACCESS_LOAD) : to;
}

_Static_assert((int)TRACED_READ == ACCESS_LOAD && (int)TRACED_WRITE == ACCESS_STORE &&
                   (int)TRACED_FETCH == ACCESS_FETCH,
               "a traced access is its own operation");

/* No address is checked: the mappings that they lie in have been. */
static size_t fill_batch(struct message_stream *stream)
{
    vaddr_t page_mask = stream->mmu.page_size - 1;
    struct reference *to = stream->batch;
    const uint64_t *next = stream->next, *end = stream->end;

    for (; next < end && to < stream->batch + BATCH_LENGTH; next++) {
        unsigned kind = (unsigned)(*next >> ACCESS_KIND_SHIFT);
        vaddr_t va = *next & ((UINT64_C(1) << ACCESS_SIZE_SHIFT) - 1);
        vaddr_t last = va + (*next >> ACCESS_SIZE_SHIFT) % LARGEST_ACCESS;

        if (kind != TRACED_MODIFY && (va ^ last) <= page_mask)
            *to++ = (struct reference){.va = va, .op = (uint8_t)kind, .starts_record = true};
        else
            to = split(to, va, last, page_mask, kind);
    }
    stream->next = next;
    return (size_t)(to - stream->batch);
}

static void read_message(struct message_stream *stream, struct error *error)
{
    union message *message = &stream->message;
    size_t size = message_log_read(stream->log, &stream->place, message, error);

    if (size == 0) {
        stream->ended = true;
        if (!failed(error))
            family_ends(&stream->family, stream->log->valgrind->signal);
        *stream->left_running = stream->family.left_running;
    } else if (message->header.kind != MESSAGE_ACCESSES) {
        const struct event_message *event = &message->event;

        stream->ended = !fits(stream, max_u64(event->address, event->to), event->size, error);
        if (!stream->ended)
            family_event(&stream->family, event);
    } else if (family_accesses(&stream->family, message->header.pid)) {
        stream->next = message->accesses.words;
        stream->end = stream->next + (size - sizeof message->header) / sizeof *stream->next;
    }
}

static size_t read_batch(struct reference_stream *base, const struct reference **batch,
                         struct error *error)
{
    struct message_stream *stream = CONTAINER_OF(base, struct message_stream, stream);

    *batch = stream->batch;
    while (!(base->cue = family_next_cue(&stream->family)) && !stream->ended) {
        if (stream->next < stream->end)
            return fill_batch(stream);
        read_message(stream, error);
    }
    return 0;
}

static void close_stream(struct reference_stream *base)
{
    struct message_stream *stream = CONTAINER_OF(base, struct message_stream, stream);

    family_destroy(&stream->family);
    free(stream);
}

struct reference_stream *message_stream_open(struct message_log *log, const struct mmu_config *mmu,
                                             size_t *left_running, struct error *error)
{
    if (mmu->page_size < TRACER_PAGE_SIZE) {
        fail(error, "%s: a real program needs pages of 4K or more", log->name);
        return NULL;
    }

    struct message_stream *stream = allocate(1, sizeof *stream);

    stream->stream = (struct reference_stream){.read = read_batch, .close = close_stream};
    stream->log = log;
    stream->mmu = *mmu;
    stream->left_running = left_running;
    stream->family.page_size = mmu->page_size;
    return &stream->stream;
}
