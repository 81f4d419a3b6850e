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
    bool continues; /* it is a further access by the record before */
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

/* One pass over a trace in one form. */
struct record_reader {
    /* False at the end, and also on an error, which it sets. */
    bool (*next)(struct record_reader *reader, struct record *record, struct error *error);
    /* Optional: makes references of as many of the next records as it can do quickly. */
    size_t (*hurry)(struct record_reader *reader, struct reference *batch, size_t room);
    void (*close)(struct record_reader *reader);
    struct bytes *bytes; /* what it reads */
    uint64_t place;      /* the line or number of the latest record; 0 if that would not help */
    struct other_lines others;
};

/* Where passes leave their counts of other lines. */
struct shared_other_lines {
    _Atomic uint64_t count, first;
};

/* Takes over the reader. */
struct reference_stream *stream_records(struct record_reader *reader, const char *name,
                                        bool page_numbers, const struct mmu_config *mmu,
                                        struct shared_other_lines *others);
