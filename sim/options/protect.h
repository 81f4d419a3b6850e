/* Keeps a command's outputs from replacing what it reads. */
#pragma once

#include "sim/host/output.h"
#include "sim/options/command_line.h"

/* Protects every file that a run with these options would read. `input` may be NULL. */
bool protect_inputs(struct outputs *outputs, const struct command_line *line,
                    const struct options *options, const struct input *input, struct error *error);
