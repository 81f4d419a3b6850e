/* Folders of files that mmulab makes for itself. */
#pragma once

#include "model/base/error.h"

#include <stdint.h>

/* Makes a private folder and those above it. Whoever uses it finds out whether that worked. */
void make_folders(const char *path);

/* Writes folder/path, making the folders on the way. */
bool write_source(const char *folder, const char *path, const char *text, struct error *error);

/* Removes a file, or a folder with all that is in it. */
void remove_tree(const char *path);

/* Removes what the user has in a folder, if its name matches a shell pattern and `is_unwanted`
 * says so. `days` is how long ago it was changed. */
void remove_matching(const char *folder, const char *pattern,
                     bool (*is_unwanted)(const char *name, double days));

/* Adds the names and bytes of all that is in a folder, except hidden files. A link counts only by
 * whether it leads anywhere. */
void key_add_tree(uint64_t *key, const char *path);
