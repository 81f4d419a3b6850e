/* The files that a run writes. */
#pragma once

#include "sim/host/output.h"
#include "sim/options/command_line.h"

/* An output is NULL unless it was asked for. */
struct run_files {
    struct outputs *all;
    struct output *log, *timeline, *plot, *html;
    FILE *prose; /* standard output, unless JSON or a file goes there; then standard error */
};

/* Whatever the result, outputs_destroy(files->all) follows. */
bool run_files_open(struct run_files *files, const struct command_line *line,
                    const struct options *options, const struct input *input, struct error *error);
