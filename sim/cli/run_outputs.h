/* All that the options ask a run to print and write, whichever processor makes it. A command
 * opens the outputs, builds its machine, attaches them, runs, and finishes them. */
#pragma once

#include "sim/options/command_line.h"
#include "sim/report/plot/run_charts.h"

struct run_outputs;

/* Opens the files, or returns NULL. `input` is NULL if nothing is replayed. The arguments must
 * outlive the outputs, which report every later failure through `error`. */
struct run_outputs *run_outputs_open(const struct command_line *line, const struct options *options,
                                     const struct input *input, struct error *error);

/* After the command's own observers, and just before the run. */
bool run_outputs_attach(struct run_outputs *outputs, const struct run_view *run,
                        struct run_subject subject);

/* For a guest's console: where the report goes, and the line of progress that is in its way. */
FILE *run_outputs_prose(const struct run_outputs *outputs);
struct progress *run_outputs_progress(struct run_outputs *outputs);

/* After the run: writes the files and prints the results. If the error is set there are no results,
 * but a run that a check stopped keeps its log and its waveform. */
bool run_outputs_finish(struct run_outputs *outputs);

/* Before the machine is destroyed. Removes any unfinished file, and accepts NULL. */
void run_outputs_destroy(struct run_outputs *outputs);
