/* The commands. Each joins options, a run and its reports. */
#pragma once

#include "sim/options/command_line.h"

/* A command prints its results and reports a failure through `error`. main() prints that message,
 * unless it is empty, and exits with its status. */
void command_run(const struct command_line *line, struct error *error);
void command_sweep(const struct command_line *line, struct error *error);
void command_boot(const struct command_line *line, struct error *error);
void command_verify(const struct command_line *line, struct error *error);
void command_synth(const struct command_line *line, struct error *error);
void command_check(const struct command_line *line, struct error *error);
