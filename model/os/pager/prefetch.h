/* Reading pages before they are asked for. They arrive mapped, with A clear, and A later tells
 * whether the read was used or wasted. */
#pragma once

#include "model/os/memory/mapping.h"

/* How many pages a fault on this mapping would like to read, its own included. */
uint64_t prefetch_window(const struct mapping *mapping, const struct region *region);
/* Reads the mapping's page, and as many that follow it as the process has reserved frames for. */
void prefetch_read(struct mapping *mapping, const struct region *region);
/* madvise willneed: reads what is out in the range, as far as frames are free. */
void prefetch_range(struct process *process, page_t first, page_t end);
