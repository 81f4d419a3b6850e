/* --pager FILE.c: the user's fault handler, as a memory manager in place of the built-in pager.
 * traps.c calls the user's code, calls.c and moves.c do what it asks, and audit.c checks it. */
#pragma once

#include "model/os/base/memory_manager.h"
#include "sim/plugin/library.h"

struct own_pager {
    struct memory_manager manager;
    struct library library;
    struct own_pager *next;
};

/* NULL on a failure. It stays loaded until the program ends, so every run of a sweep has the same
 * code, even if the file is edited meanwhile. */
const struct own_pager *own_pager_load(const char *path, struct error *error);
