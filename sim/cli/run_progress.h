/* The progress of a long run, on a terminal. */
#pragma once

#include "sim/host/progress.h"
#include "sim/input/load.h"
#include "sim/replay/machine.h"

struct run_progress {
    struct observer observer;
    struct progress line;
    const struct machine *machine;
    const struct config *config;
    const struct input *input;
    bool warm;
};

/* Attach it last, so that it is the first to hear of an event and can get out of the way. */
void run_progress_attach(struct run_progress *progress, struct machine *machine,
                         const struct config *config, const struct input *input);
