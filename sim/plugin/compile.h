/* Turns a user's C file into a shared library, and caches it. */
#pragma once

#include "model/base/error.h"

/* The library's path, which the caller frees, or NULL on a failure. */
char *plugin_compile(const char *option, const char *path, struct error *error);
