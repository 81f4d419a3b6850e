/* Whose turn it is to be in memory, when not everyone fits. Both memory managers ask. */
#pragma once

#include "model/os/process/process.h"

/* The suspended processes that could run, most deserving first, in an array that the caller frees:
 * by priority, and then by how long they have waited. After them come those that are yet to have
 * their first turn in a trace, which get a share of memory only if nobody must leave for it. */
struct process **turns_waiting(struct kernel *kernel, size_t *count);

/* The processes in memory that should make way for the newcomer, or with NULL that could leave at
 * all; first to go first, in an array that the caller frees. One with I/O pending into its own
 * memory never leaves. */
struct process **turns_leaving(struct kernel *kernel, const struct process *newcomer,
                               size_t *count);
