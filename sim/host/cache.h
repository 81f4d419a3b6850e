/* Compiled files, kept between runs. An entry is a folder that appears whole or not at all, and
 * that nobody may change afterwards: one that is not as it was built is built again. */
#pragma once

#include "sim/host/folders.h"

struct cache_entry {
    const char *kind;
    uint64_t key;
    /* Fills an empty folder, which is then renamed. */
    bool (*build)(void *context, const char *folder, struct error *error);
    void *context;
};

/* Each returns a path that the caller frees, or NULL on a failure. The cache is under
 * $XDG_CACHE_HOME or ~/.cache or, where that cannot be used, in the temporary folder. */
char *cache_folder(struct error *error);
/* Where the file system has locks, one process or thread builds while the others wait. */
char *cache_get(const struct cache_entry *entry, struct error *error);
