/* One pass over a trace, kept in a file at about three bytes a reference. Playing it needs no
 * parsing and a fixed amount of memory, and any number of runs can play it at once. */
#pragma once

#include "model/workload.h"

#include <stdio.h>

struct tape {
    uint64_t offset;
    /* All the addresses or-ed together, as they are and with the negative ones inverted. */
    vaddr_t bits, magnitude;
};

/* Appends the stream's next references, at most `most`, and its cues. The caller checks for write
 * errors. */
bool tape_record(struct tape *tape, FILE *file, struct reference_stream *stream, uint64_t most,
                 struct error *error);

/* Whether the mode has every address on the tape. */
bool tape_fits(const struct tape *tape, const struct mmu_config *mmu);

struct reference_stream *tape_play(const struct tape *tape, int file);
