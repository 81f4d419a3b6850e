/* When memory and swap are both exhausted, one process is killed so that the rest can go on. */
#pragma once

#include <stdbool.h>

struct kernel;

/* No page can be evicted because swap is full. Kills the largest process and returns true, unless
 * paging that is under way may yet make room. */
bool out_of_memory(struct kernel *kernel);
/* Nothing can run and nothing is due: those who wait for memory will never get it. */
void out_of_memory_deadlock(struct kernel *kernel);
