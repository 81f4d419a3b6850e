/* Other programs, such as compilers. They run with no shell, so a path is only ever text. */
#pragma once

#include "model/base/error.h"
#include "sim/host/key.h"

/* Adds which program `name` is, and which version of it. False if it is not installed. */
bool key_add_tool(uint64_t *key, const char *name);

/* Runs a command in a folder, and says whether it succeeded. The caller frees its `output`. */
bool tool_run(const char *folder, const char *const *command, char **output);
