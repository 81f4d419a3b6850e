/* The regions of an address space: what may be at each address, before any page is. */
#pragma once

#include "model/os/base/backing.h"

struct region {
    page_t first, end;
    unsigned permissions;
    struct backing *backing;
    uint64_t offset; /* of `first` in the backing, in pages */
    enum advice advice;
    bool shared, huge;
    bool heap;
    bool implicit; /* fills a gap for a trace, which may touch any address */
};

/* In address order, with no overlap. */
struct regions {
    struct region *items;
    size_t count, capacity;
};

/* NULL if the page is in none. Any change to the regions makes the pointer stale. */
const struct region *regions_find(const struct regions *regions, page_t page);

/* The region's range must be free. */
void regions_add(struct regions *regions, struct region region);
void regions_remove(struct regions *regions, page_t first, page_t end);
/* Adds a copy of `model` in each free part of its range. */
void regions_fill_gaps(struct regions *regions, struct region model);
/* Splits regions so that none straddles an end of the range. Returns those inside it. */
struct region *regions_isolate(struct regions *regions, page_t first, page_t end, size_t *count);
/* Joins neighbours that differ in nothing but their place. */
void regions_merge(struct regions *regions);
void regions_copy(struct regions *to, const struct regions *from);
void regions_destroy(struct regions *regions);

/* Which page of the backing belongs at this page. */
static inline uint64_t region_index(const struct region *region, page_t page)
{
    return region->offset + (page - region->first);
}
