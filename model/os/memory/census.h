/* Counts pages for pmap and meminfo. */
#pragma once

#include "model/status.h"

struct kernel;
struct process;

void census_region(struct process *process, size_t index, struct region_status *status);
void census_memory(struct kernel *kernel, struct memory_status *status);
