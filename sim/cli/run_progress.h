/* The progress of a long run, on a terminal. */
#pragma once

#include "model/run.h"
#include "sim/host/progress.h"
#include "sim/input/load.h"

struct run_progress {
    struct observer observer;
    struct progress line;
    const struct run_view *run;
    const struct config *config;
    const struct input *input;
};

/* Attach it last, so that it is the first to hear of an event and can get out of the way.
 * `input` may be NULL. */
void run_progress_attach(struct run_progress *progress, const struct run_view *run,
                         const struct input *input);
