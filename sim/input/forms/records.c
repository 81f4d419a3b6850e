#include "sim/input/forms/records.h"

#include "model/base/allocate.h"
#include "sim/input/forms/address_width.h"

#include <inttypes.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>

struct record_stream {
    struct reference_stream stream;
    struct record_reader *reader;
    const char *name;
    bool page_numbers;
    struct mmu_config mmu;
    struct shared_other_lines *others;

    struct record record; /* the one being split */
    vaddr_t next_va;
    bool splitting, ended;
    /* Held back until the references before it are used, since --limit may stop the run first. */
    struct error error;
    struct reference batch[BATCH_SIZE];
};

static bool refuse_address(struct record_stream *stream, vaddr_t outside, uint64_t page)
{
    char place[24] = "", subject[48] = "";

    if (stream->reader->place)
        snprintf(place, sizeof place, ":%" PRIu64, stream->reader->place);
    if (page > UINT64_MAX / stream->mmu.page_size)
        return fail(&stream->error, "%s%s: page %" PRIu64 " lies beyond 64 bits of address",
                    stream->name, place, page);
    if (stream->page_numbers)
        snprintf(subject, sizeof subject, "page %" PRIu64 " at ", page);
    return fail(&stream->error, "%s%s: %s%s", stream->name, place, subject,
                explain_too_wide(&stream->mmu, outside).text);
}

static bool start_record(struct record_stream *stream)
{
    struct record *record = &stream->record;
    vaddr_t outside = 0;

    if (!stream->reader->next(stream->reader, record, &stream->error))
        return false;

    uint64_t page = stream->page_numbers ? record->address : 0;

    if (stream->page_numbers &&
        __builtin_mul_overflow(page, stream->mmu.page_size, &record->address))
        return refuse_address(stream, outside, page);
    if (!range_fits(&stream->mmu, record->address, record->size, &outside))
        return refuse_address(stream, outside, page);
    stream->next_va = record->address;
    stream->splitting = true;
    return true;
}

/* A record is a reference to each page that it touches; a modify reads them, then writes them. */
static struct reference split_off(struct record_stream *stream)
{
    struct record *record = &stream->record;
    struct reference reference = {
        .va = stream->next_va,
        .op = (uint8_t)(record->op == OP_MODIFY ? OP_READ : record->op),
        .starts_record = !record->continues,
    };
    vaddr_t end_of_page = reference.va | (stream->mmu.page_size - 1);

    record->continues = true;
    if (end_of_page < record->address + (record->size - 1)) {
        stream->next_va = end_of_page + 1;
    } else if (record->op == OP_MODIFY) {
        record->op = OP_WRITE;
        stream->next_va = record->address;
    } else {
        stream->splitting = false;
    }
    return reference;
}

static void publish_other_lines(struct record_stream *stream)
{
    const struct other_lines *mine = &stream->reader->others;
    uint64_t most = stream->others->count;

    while (mine->count > most) {
        stream->others->first = mine->first;
        if (atomic_compare_exchange_weak(&stream->others->count, &most, mine->count))
            break;
    }
}

static size_t read_batch(struct reference_stream *base, const struct reference **batch,
                         struct error *error)
{
    struct record_stream *stream = CONTAINER_OF(base, struct record_stream, stream);
    struct record_reader *reader = stream->reader;
    size_t count = 0;

    while (count < BATCH_SIZE && !stream->ended) {
        if (stream->splitting) {
            stream->batch[count++] = split_off(stream);
            continue;
        }
        if (reader->hurry)
            count += reader->hurry(reader, stream->batch + count, BATCH_SIZE - count);
        if (count < BATCH_SIZE)
            stream->ended = !start_record(stream);
    }
    publish_other_lines(stream);
    if (count == 0 && failed(&stream->error)) {
        bytes_blame_archive(reader->bytes, &stream->error);
        fail(error, "%s", stream->error.message);
    }
    *batch = stream->batch;
    return count;
}

static void close_stream(struct reference_stream *base)
{
    struct record_stream *stream = CONTAINER_OF(base, struct record_stream, stream);

    stream->reader->close(stream->reader);
    free(stream);
}

struct reference_stream *stream_records(struct record_reader *reader, const char *name,
                                        bool page_numbers, const struct mmu_config *mmu,
                                        struct shared_other_lines *others)
{
    struct record_stream *stream = allocate(1, sizeof *stream);

    stream->stream = (struct reference_stream){read_batch, close_stream};
    stream->reader = reader;
    stream->name = name;
    stream->page_numbers = page_numbers;
    stream->mmu = *mmu;
    stream->others = others;
    return &stream->stream;
}
