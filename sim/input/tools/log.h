/* Passing the lines of a file to a grammar. */
#pragma once

#include "sim/input/tools/tool.h"

void log_begin(struct log *log, const struct tool *tool, bool is_named);
void log_end(struct log *log);

/* What the grammar makes of a line. `empty` is set if it is blank or a comment. */
enum verdict log_read(struct log *log, const struct tool *tool, const char *line, bool *empty);
