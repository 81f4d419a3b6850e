/* What mmulab asks of the operating system that only Linux offers, and temporary files. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

/* $TMPDIR, or /tmp. */
const char *temporary_folder(void);

/* Each of these three returns a new file's descriptor, or -1 with errno set. */

/* In `folder`, with a name that starts with `stem`. The caller frees `path`, even on a failure. */
int unique_file(const char *folder, const char *stem, char **path);
/* In the temporary folder. It has no name, so it cannot be left behind. */
int temporary_file(void);
/* In memory. The programs that mmulab starts have it too, if it is `inherited`. */
int memory_file(bool inherited);

/* A path that opens the running program, even after its file has been replaced. */
const char *own_program(void);
/* A path with no odd character that opens a descriptor of ours, in the programs that we start too.
 * The caller frees it. */
char *path_of_descriptor(int descriptor);
/* The cores that this process may run on. */
size_t usable_cores(void);
/* Has this process killed when its parent ends. */
void die_with_parent(void);
