/* Finding which known tool wrote a file, and reading it with that tool's grammar. */
#pragma once

#include "sim/input/file/source.h"
#include "sim/input/forms/trace_layout.h"

struct tool;

/* The tool that --format names, or else the one whose grammar the first lines follow. It fills in
 * the layout. NULL if there is none, and also on an error, which it sets. */
const struct tool *find_tool(struct source *source, struct layout *layout, struct error *error);
/* If not, the layout has its columns, and the table reader takes over. */
bool has_own_reader(const struct tool *tool);

/* The layout must outlive the reader. */
struct record_reader *read_log(struct source *source, const struct tool *tool,
                               const struct layout *layout, struct error *error);
