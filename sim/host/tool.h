/* Other programs, such as compilers. They run with no shell, so a path is only ever text. */
#pragma once

#include "model/base/error.h"
#include "sim/host/key.h"

#include <stdio.h>

/* ---- Which one is installed ---- */

struct tool_need {
    const char *program;
    const char *purpose;        /* as in "drawing a plot" */
    const char *debian, *conda; /* its packages; `conda` is NULL if conda-forge has none */
    const char *least;          /* the oldest version that will do, as in "5.4"; or NULL */
    const char *otherwise;      /* how to do without, as in "use --engine model"; or NULL */
    const char *version_option; /* NULL for --version */
};

/* Each fails with a message that says how to get the tool. The first costs next to nothing; the
 * second also runs the tool, to see that it is not too old. */
bool tool_find(const struct tool_need *need, struct error *error);
bool tool_require(const struct tool_need *need, struct error *error);

/* Adds which program `name` is, and which version of it. False if it is not installed. */
bool key_add_tool(uint64_t *key, const char *name);

/* ---- Running one ---- */

/* Runs a command in a folder, and says whether it succeeded. The caller frees its `output`, which
 * is all that it printed. */
bool tool_run(const char *folder, const char *const *command, char **output);

/* A running command that reads what is written to `input`. A write never fails: if the command
 * could not start or has died, tool_finish says so. */
struct tool {
    FILE *input;
};

struct tool_output {
    char *bytes; /* its standard output, and a zero */
    size_t size;
    char *messages; /* its standard error */
};

struct tool *tool_start(const char *folder, const char *const *command);
/* Ends the input, waits, and says whether it succeeded. The caller frees the output. */
bool tool_finish(struct tool *tool, struct tool_output *output);
void tool_output_free(struct tool_output *output);
