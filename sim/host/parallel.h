/* Independent jobs, on several threads. */
#pragma once

#include <stddef.h>

/* Calls `job` for each index below `count`, starting them in order, and returns when all are over.
 * At most `threads` run at a time; 0 means one for each core. */
void parallel_for(size_t count, size_t threads, void (*job)(void *context, size_t index),
                  void *context);
