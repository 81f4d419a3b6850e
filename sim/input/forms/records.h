/* What every reader of a trace shares: records go in, and checked references come out. */
#pragma once

#include "model/workload.h"
#include "sim/input/file/bytes.h"
#include "sim/input/forms/operations.h"

#define BATCH_SIZE      1024U
#define MAX_RECORD_SIZE (1U << 20)

struct record {
    uint64_t address; /* or a page number */
    uint64_t size;    /* bytes, from 1 */
    enum operation op;
    bool continues;   /* it is a further access by the record before */
    uint64_t process; /* in a trace that has them */
};

/* The lines that are neither references, comments nor blank. */
struct other_lines {
    uint64_t count, first;
};

static inline void count_other_line(struct other_lines *others, uint64_t line)
{
    if (others->count++ == 0)
        others->first = line;
}

/* What a reader has to tell the user, in texts that last for ever. NULL after the last. */
#define MAX_REMARKS 4U

struct remarks {
    const char *texts[MAX_REMARKS];
};

/* Unless it is there already. */
void add_remark(struct remarks *remarks, const char *text);

struct notes {
    struct other_lines others;
    struct remarks remarks;
};

/* One pass over a trace in one form. */
struct record_reader {
    /* False at the end, and also on an error, which it sets. */
    bool (*next)(struct record_reader *reader, struct record *record, struct error *error);
    /* Optional: makes references of as many of the next records as it can do quickly.
     * They belong to the process of the latest record. */
    size_t (*hurry)(struct record_reader *reader, struct reference *batch, size_t room);
    void (*close)(struct record_reader *reader);
    struct bytes *bytes; /* what it reads */
    uint64_t place;      /* the line or number of the latest record; 0 if that would not help */
    const char *process_name; /* of the latest record's process; NULL or empty for a number */
    struct notes notes;
};

/* Where passes, in any threads, leave their notes. All meet the same ones in the same order. */
struct shared_notes {
    _Atomic uint64_t other_lines, first_other_line;
    const char *_Atomic remarks[MAX_REMARKS];
};

struct layout;

/* Takes over the reader. The layout must outlive the stream. */
struct reference_stream *stream_records(struct record_reader *reader, const struct layout *layout,
                                        const struct mmu_config *mmu, struct shared_notes *notes);
