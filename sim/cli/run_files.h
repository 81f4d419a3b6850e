/* The files that `mmulab run` reads and writes. */
#pragma once

#include "sim/cli/commands.h"
#include "sim/host/output.h"

/* An output is NULL unless it was asked for. */
struct run_files {
    struct outputs *all;
    struct output *log, *timeline, *plot, *html;
    FILE *prose; /* standard output, unless JSON or a file goes there; then standard error */
};

/* Whatever the result, outputs_destroy(files->all) follows. */
bool run_files_open(struct run_files *files, const struct command_line *line,
                    const struct options *options, const struct input *input, struct error *error);

/* Protects every file that a run with these options would read. */
bool protect_inputs(struct outputs *outputs, const struct command_line *line,
                    const struct options *options, const struct input *input, struct error *error);
