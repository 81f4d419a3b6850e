/* How traces name their processes, and say that one starts, runs or ends. */
#pragma once

#include "sim/input/forms/operations.h"

/* For a line such as "START 7", "switch to process 2", "Process 2:" or "7 exit": OP_START,
 * OP_SWITCH or OP_EXIT, and the word that names the process. Otherwise OP_UNKNOWN. */
enum operation process_line_in(const char *line, struct word *process);

/* Returns whether the word is a number, which is then the id. A name gets an id that no number
 * in a trace will have. */
bool process_id(struct word word, uint64_t *id);

struct process_name {
    uint64_t id;
    char text[64]; /* empty for a number */
};

void name_process(struct process_name *name, struct word word);
