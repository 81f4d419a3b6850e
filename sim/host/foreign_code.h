/* Users' code runs inside this program and shares its standard output, where a stray printf or
 * $fwrite would corrupt JSON or CSV. */
#pragma once

#include "model/base/error.h"

#include <stdio.h>

/* Opens a shared object as dlopen does; what it prints while it loads goes to standard error.
 * On a failure it returns NULL and sets `why`. */
void *foreign_code_open(const char *path, const char **why);

/* Returns the only stream that reaches standard output from now on: whatever else is printed goes
 * to standard error. Every call returns the same stream. Open the command's outputs first. */
FILE *stdout_reserve(void);

/* At the end of the program. Fails if anything could not be written to standard output. */
bool stdout_finish(struct error *error);
