/* How frames are divided among processes, and so whose page is the next victim. */
#pragma once

#include "model/os/memory/page.h"

/* The frames that processes share: all but those that a pool or the daemon keeps free. */
uint64_t allocation_total(const struct kernel *kernel);
/* The fewest that a process in memory is given; 0 if there is no such rule. */
uint64_t allocation_minimum(const struct kernel *kernel);
/* Sets each quota, under local replacement. */
void allocation_divide(struct kernel *kernel);

/* How many more frames the process may have; NEVER under global replacement. */
uint64_t allocation_room(const struct process *process);
/* Whether it has more than its quota, counting a frame that its fault holds. */
bool allocation_exceeded(const struct process *process);

/* A page to evict for the process, or with NULL for the pool. NULL if none may be evicted. */
struct page *allocation_victim(struct kernel *kernel, struct process *process);
