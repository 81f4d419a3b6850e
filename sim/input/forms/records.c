#include "sim/input/forms/records.h"

#include "model/base/allocate.h"
#include "sim/input/forms/address_width.h"
#include "sim/input/forms/trace_layout.h"

#include <inttypes.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>

struct record_stream {
    struct reference_stream stream;
    struct record_reader *reader;
    const char *name;
    bool page_numbers, has_processes;
    struct mmu_config mmu;
    struct shared_notes *notes;

    struct cue cue;
    bool has_cue;     /* that waits for the references before it to be used */
    uint64_t process; /* the current one, if `running` */
    bool running, has_begun;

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

static void give_cue(struct record_stream *stream, enum cue_kind kind)
{
    const char *name = stream->reader->process_name;

    stream->cue = (struct cue){
        .kind = kind,
        .process = stream->record.process,
        .text = kind != CUE_END && name && *name ? name : NULL,
        .end = END_EXITED,
    };
    stream->has_begun |= kind != CUE_END;
    stream->has_cue = stream->has_begun;
}

/* Returns whether the record is an access. A switch is given only when a process makes one. */
static bool follow_process(struct record_stream *stream)
{
    const struct record *record = &stream->record;
    bool is_current = stream->running && stream->process == record->process;

    if (record->op == OP_START || record->op == OP_EXIT) {
        give_cue(stream, record->op == OP_START ? CUE_START : CUE_END);
        stream->running &= !is_current || record->op == OP_START;
        return false;
    }
    if (!is_current)
        give_cue(stream, CUE_SWITCH);
    stream->process = record->process;
    stream->running = true;
    return true;
}

static bool start_record(struct record_stream *stream)
{
    struct record *record = &stream->record;
    vaddr_t outside = 0;

    if (!stream->reader->next(stream->reader, record, &stream->error))
        return false;
    if (stream->has_processes && !follow_process(stream))
        return true;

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

void add_remark(struct remarks *remarks, const char *text)
{
    for (size_t i = 0; i < MAX_REMARKS && remarks->texts[i] != text; i++) {
        if (!remarks->texts[i]) {
            remarks->texts[i] = text;
            return;
        }
    }
}

static void publish_notes(struct record_stream *stream)
{
    const struct notes *mine = &stream->reader->notes;
    uint64_t most = stream->notes->other_lines;

    while (mine->others.count > most) {
        stream->notes->first_other_line = mine->others.first;
        if (atomic_compare_exchange_weak(&stream->notes->other_lines, &most, mine->others.count))
            break;
    }
    for (size_t i = 0; i < MAX_REMARKS && mine->remarks.texts[i]; i++)
        stream->notes->remarks[i] = mine->remarks.texts[i];
}

static size_t read_batch(struct reference_stream *base, const struct reference **batch,
                         struct error *error)
{
    struct record_stream *stream = CONTAINER_OF(base, struct record_stream, stream);
    struct record_reader *reader = stream->reader;
    size_t count = 0;

    while (count < BATCH_SIZE && !stream->ended && !stream->has_cue) {
        if (stream->splitting) {
            stream->batch[count++] = split_off(stream);
            continue;
        }
        if (reader->hurry)
            count += reader->hurry(reader, stream->batch + count, BATCH_SIZE - count);
        if (count < BATCH_SIZE)
            stream->ended = !start_record(stream);
    }
    publish_notes(stream);
    base->cue = count == 0 && stream->has_cue ? &stream->cue : NULL;
    if (base->cue) {
        stream->has_cue = false;
    } else if (count == 0 && failed(&stream->error)) {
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

struct reference_stream *stream_records(struct record_reader *reader, const struct layout *layout,
                                        const struct mmu_config *mmu, struct shared_notes *notes)
{
    struct record_stream *stream = allocate(1, sizeof *stream);

    stream->stream = (struct reference_stream){.read = read_batch, .close = close_stream};
    stream->reader = reader;
    stream->name = reader->bytes->name;
    stream->page_numbers = names_pages(layout);
    stream->has_processes = layout->has_processes;
    stream->mmu = *mmu;
    stream->notes = notes;
    return &stream->stream;
}
