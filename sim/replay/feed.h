/* The references that a process's commands stand for, a batch at a time. */
#pragma once

#include "model/os/base/kernel.h"

struct feed {
    const struct reference *next, *end; /* what is left of the batch */
    struct reference_stream *stream;    /* NULL when nothing follows the batch */
    size_t *lengths; /* when the future has been read: how much of it each command makes */
};

/* Whether the command is a trace whose processes can all be run (cast.h). Where they cannot, a feed
 * takes a trace with cues as long as it keeps to one process. */
bool feed_needs_cast(const struct process *process, const struct command *command);

/* For a policy that reads ahead: reads all of the process's program into its future. */
void feed_read_ahead(struct feed *feed, struct process *process);
/* Starts on a read, write, fetch, touch or trace of the process's program. */
void feed_open(struct feed *feed, struct process *process, const struct command *command);
/* Whether a reference is at `next`, after reading another batch if need be. */
bool feed_has_more(struct feed *feed, struct error *error);
void feed_destroy(struct feed *feed);
