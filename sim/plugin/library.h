/* A user's code as a shared library. Each instance of it loads a copy of its own, so that the runs
 * of a sweep, and processes under --scope local, never share its global variables. */
#pragma once

#include "model/base/error.h"

#include <stddef.h>

struct library {
    char *path;   /* as the user gave it */
    char *file;   /* the shared library itself */
    char *folder; /* for the copies */
    void *image;  /* the library's bytes */
    size_t size;
};

/* Compiles `path` first if it ends in .c. `option`, such as "--policy", is for the messages. */
bool library_load(struct library *library, const char *option, const char *path,
                  struct error *error);
void library_free(struct library *library);

/* A handle for dlsym and dlclose, or NULL. */
void *library_open_copy(const struct library *library);
