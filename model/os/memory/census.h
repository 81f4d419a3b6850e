/* Counts pages for pmap and meminfo. */
#pragma once

#include "model/status.h"

struct kernel;
struct process;
struct region;

void census_region(struct process *process, const struct region *region,
                   struct region_status *status);
void census_memory(struct kernel *kernel, struct memory_status *status);
