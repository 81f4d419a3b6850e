/* The syntax of each command of a scenario. */
#pragma once

#include "model/workload.h"
#include "sim/host/words.h"
#include "sim/input/scenario/statement.h"

/* What a command says that only the whole scenario can resolve. They point into the line. */
struct command_names {
    const char *program, *mapped_file, *trace_file, *format, *radix;
};

bool is_command(struct word word);
/* Of a command kind, as the user writes it. */
const char *command_name(const struct command *command);
bool parse_command(struct statement *statement, struct command *command,
                   struct command_names *names);

bool is_body_heading(struct word word);
/* `process` or `program`. The program's name points into the line. */
bool parse_body_heading(struct statement *statement, struct program *program);
