/* Regions are kept in a treap: a search tree by address, in which each node also has a random rank
 * no higher than its parent's. That keeps it shallow in whatever order the regions come. */
#include "model/os/base/region.h"

#include "model/base/allocate.h"
#include "model/base/random.h"

#include <stdlib.h>

struct region_node {
    struct region region;
    uint64_t rank;
    struct region_node *below, *above;
};

static struct region_node **toward(struct region_node *node, page_t page)
{
    return page < node->region.first ? &node->below : &node->above;
}

static uint64_t usable_pages(const struct region *region)
{
    return !region->implicit && region->permissions ? region->end - region->first : 0;
}

static void insert(struct regions *regions, struct region region)
{
    struct region_node *node = allocate(1, sizeof *node), **place = &regions->root;
    struct region_node **below = &node->below, **above = &node->above;
    uint64_t seed = region.first;

    node->region = region;
    node->rank = random_next(&seed);
    while (*place && (*place)->rank > node->rank)
        place = toward(*place, region.first);

    /* The subtree that it displaces is parted into what lies below it and what lies above. */
    for (struct region_node *rest = *place; rest; rest = *toward(rest, region.first)) {
        struct region_node ***side = rest->region.first < region.first ? &below : &above;

        **side = rest;
        *side = toward(rest, region.first);
    }
    *below = *above = NULL;
    *place = node;

    regions->count++;
    regions->usable_pages += usable_pages(&region);
    backing_hold(region.backing);
}

static void erase(struct regions *regions, struct region region)
{
    struct region_node **place = &regions->root;

    while ((*place)->region.first != region.first)
        place = toward(*place, region.first);

    struct region_node *below = (*place)->below, *above = (*place)->above;

    /* Its two subtrees are zipped together in its place. */
    free(*place);
    while (below && above) {
        struct region_node **higher = below->rank > above->rank ? &below : &above;

        *place = *higher;
        place = toward(*higher, region.first);
        *higher = *place;
    }
    *place = below ? below : above;

    regions->count--;
    regions->usable_pages -= usable_pages(&region);
    backing_release(region.backing);
}

const struct region *regions_from(const struct regions *regions, page_t page)
{
    const struct region *found = NULL;

    for (const struct region_node *node = regions->root; node;) {
        if (page < node->region.end)
            found = &node->region;
        node = page < node->region.end ? node->below : node->above;
    }
    return found;
}

const struct region *regions_find(const struct regions *regions, page_t page)
{
    const struct region *region = regions_from(regions, page);

    return region && region->first <= page ? region : NULL;
}

const struct region *regions_last(const struct regions *regions)
{
    const struct region_node *node = regions->root;

    while (node && node->above)
        node = node->above;
    return node ? &node->region : NULL;
}

static struct region part_of(struct region whole, page_t first, page_t end)
{
    whole.offset = region_index(&whole, first);
    whole.first = first;
    whole.end = end;
    return whole;
}

static bool continues(const struct region *low, const struct region *high)
{
    return low->backing == high->backing && region_index(low, low->end) == high->offset &&
           low->permissions == high->permissions && low->advice == high->advice &&
           low->shared == high->shared && low->huge == high->huge && low->heap == high->heap;
}

void regions_add(struct regions *regions, struct region region)
{
    const struct region *low = region.first > 0 ? regions_find(regions, region.first - 1) : NULL;
    const struct region *high = regions_find(regions, region.end);

    if (low && continues(low, &region)) {
        region = part_of(*low, low->first, region.end);
        erase(regions, *low);
    }
    if (high && continues(&region, high)) {
        region.end = high->end;
        erase(regions, *high);
    }
    insert(regions, region);
}

void regions_remove(struct regions *regions, page_t first, page_t end)
{
    const struct region *found;

    while (first < end && (found = regions_from(regions, first)) && found->first < end) {
        struct region whole = *found;

        erase(regions, whole);
        if (whole.first < first)
            insert(regions, part_of(whole, whole.first, first));
        if (whole.end > end)
            insert(regions, part_of(whole, end, whole.end));
    }
}

void regions_fill_gaps(struct regions *regions, struct region model)
{
    for (page_t page = model.first; page < model.end;) {
        const struct region *next = regions_from(regions, page);
        page_t gap_end = next ? min_u64(next->first, model.end) : model.end;
        page_t after = next ? next->end : model.end;

        if (gap_end > page)
            regions_add(regions, part_of(model, page, gap_end));
        page = after;
    }
}

bool regions_next_part(const struct regions *regions, page_t *first, page_t end,
                       struct region *part)
{
    const struct region *region = *first < end ? regions_from(regions, *first) : NULL;

    if (!region || region->first >= end)
        return false;
    *part = part_of(*region, max_u64(region->first, *first), min_u64(region->end, end));
    *first = part->end;
    return true;
}

void regions_replace(struct regions *regions, struct region region)
{
    regions_remove(regions, region.first, region.end);
    regions_add(regions, region);
}

void regions_copy(struct regions *to, const struct regions *from)
{
    REGIONS_FOREACH (region, from, 0, NO_PAGE)
        insert(to, *region);
}

void regions_destroy(struct regions *regions)
{
    regions_remove(regions, 0, NO_PAGE);
}
