/* From the command line's inputs to a sweep that is ready to run. */
#pragma once

#include "sim/host/output.h"
#include "sim/sweep/sweep.h"

/* Checks every run's options against each other and against the input, and only then reads the
 * traces. For --lru-curve that one pass also gives the results. No output may be an input.
 * `was_read` is shown the input after that pass, before it is closed. */
bool prepare_sweep(struct sweep *sweep, const struct command_line *line, struct outputs *outputs,
                   void (*was_read)(const struct input *input), struct error *error);
