/* What the OS must know about a trace with cues before it runs, from a pass of its own. Most runs
 * need nothing, and read the trace only once. */
#pragma once

#include "model/os/base/kernel.h"

struct survey {
    /* For a policy that reads ahead: a struct future for each address space, by the number of the
     * cue that begins it, from 0. */
    struct map futures;
    /* Under local replacement, processes that are there from the start and so have their shares
     * from the start: all of them, unless the trace says when they come and go. */
    struct cue *starters;
    size_t starter_count, starter_capacity;
};

struct survey survey_of(struct trace *trace, struct kernel *kernel);
void survey_destroy(struct survey *survey);
