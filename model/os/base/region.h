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

/* They never overlap, and neighbours that differ in nothing but their place are one region.
 * Any change to them makes pointers to them stale. */
struct regions {
    struct region_node *root;
    size_t count;
    uint64_t usable_pages; /* in regions that were asked for, other than guard pages */
};

/* Each of these three returns NULL if there is none. */
const struct region *regions_find(const struct regions *regions, page_t page);
/* The one that holds the page, or else the next above it. */
const struct region *regions_from(const struct regions *regions, page_t page);
const struct region *regions_last(const struct regions *regions);

/* Visits, from the lowest, each region that has a page in the range. */
#define REGIONS_FOREACH(region, regions, from, to)                                                 \
    for (const struct region *(region) = regions_from(regions, from);                              \
         (region) && (region)->first < (to); (region) = regions_from(regions, (region)->end))

/* The region's range must be free. */
void regions_add(struct regions *regions, struct region region);
void regions_remove(struct regions *regions, page_t first, page_t end);
/* Adds a copy of `model` in each free part of its range. */
void regions_fill_gaps(struct regions *regions, struct region model);
/* Finds the lowest part of a region inside a range, and moves `first` past it. The regions may be
 * changed between one call and the next. False when there is no more. */
bool regions_next_part(const struct regions *regions, page_t *first, page_t end,
                       struct region *part);
/* Puts the region in the place of whatever is in its range. */
void regions_replace(struct regions *regions, struct region region);
void regions_copy(struct regions *to, const struct regions *from);
void regions_destroy(struct regions *regions);

/* Which page of the backing belongs at this page. */
static inline uint64_t region_index(const struct region *region, page_t page)
{
    return region->offset + (page - region->first);
}
