/* Huge pages: an aligned run of ordinary pages behind one PTE, a level up. Whatever needs one of
 * them alone (an eviction, a fork, a partial unmap) first splits it. */
#pragma once

#include "model/os/memory/mapping.h"

/* Ordinary pages in a huge one. */
page_t huge_span(const struct kernel *kernel);
/* The i-th mapping of the huge page that `mapping` is in. */
struct mapping *huge_member(const struct mapping *mapping, page_t i);

/* Maps a zeroed huge page over an untouched page, if it fits the region and frames can be had.
 * `room` is how many more frames the process may have. Returns the page's mapping, or NULL. */
struct mapping *huge_map(struct process *process, const struct region *region, page_t number,
                         uint64_t room);
/* `counted` is false when all of it is being unmapped. */
void huge_split(struct mapping *mapping, bool counted);
