#include "model/os/base/region.h"

#include "model/base/allocate.h"

#include <stdlib.h>
#include <string.h>

/* The position of the first region that ends after the page. */
static size_t position_of(const struct regions *regions, page_t page)
{
    size_t low = 0, high = regions->count;

    while (low < high) {
        size_t middle = (low + high) / 2;
        if (regions->items[middle].end <= page)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

const struct region *regions_find(const struct regions *regions, page_t page)
{
    size_t at = position_of(regions, page);

    return at < regions->count && regions->items[at].first <= page ? &regions->items[at] : NULL;
}

void regions_add(struct regions *regions, struct region region)
{
    size_t at = position_of(regions, region.first);

    regions->items = make_room(regions->items, regions->count, &regions->capacity, sizeof region);
    memmove(&regions->items[at + 1], &regions->items[at], (regions->count++ - at) * sizeof region);
    regions->items[at] = region;
    region.backing->regions++;
}

static struct region part_of(struct region whole, page_t first, page_t end)
{
    whole.offset = region_index(&whole, first);
    whole.first = first;
    whole.end = end;
    return whole;
}

static void split_at(struct regions *regions, page_t page)
{
    size_t at = position_of(regions, page);

    if (at == regions->count || regions->items[at].first >= page)
        return;

    struct region upper = part_of(regions->items[at], page, regions->items[at].end);

    regions->items[at].end = page;
    regions_add(regions, upper);
}

struct region *regions_isolate(struct regions *regions, page_t first, page_t end, size_t *count)
{
    split_at(regions, first);
    split_at(regions, end);

    size_t at = position_of(regions, first);

    *count = position_of(regions, end) - at;
    return *count ? &regions->items[at] : NULL;
}

static void drop(struct regions *regions, struct region *first, size_t count)
{
    for (size_t i = 0; i < count; i++)
        first[i].backing->regions--;
    regions->count -= count;
    memmove(first, first + count,
            (regions->count - (size_t)(first - regions->items)) * sizeof *first);
}

void regions_remove(struct regions *regions, page_t first, page_t end)
{
    size_t count;
    struct region *inside = regions_isolate(regions, first, end, &count);

    if (inside)
        drop(regions, inside, count);
}

void regions_fill_gaps(struct regions *regions, struct region model)
{
    for (page_t page = model.first; page < model.end;) {
        size_t at = position_of(regions, page);
        page_t gap_end = at < regions->count ? regions->items[at].first : model.end;

        if (gap_end > page)
            regions_add(regions, part_of(model, page, min_u64(gap_end, model.end)));
        page = regions->items[at].end;
    }
}

static bool continues(const struct region *low, const struct region *high)
{
    return low->end == high->first && low->backing == high->backing &&
           region_index(low, low->end) == high->offset && low->permissions == high->permissions &&
           low->advice == high->advice && low->shared == high->shared && low->huge == high->huge &&
           low->heap == high->heap;
}

void regions_merge(struct regions *regions)
{
    for (size_t i = regions->count; i-- > 1;) {
        if (continues(&regions->items[i - 1], &regions->items[i])) {
            regions->items[i - 1].end = regions->items[i].end;
            drop(regions, &regions->items[i], 1);
        }
    }
}

void regions_copy(struct regions *to, const struct regions *from)
{
    for (size_t i = 0; i < from->count; i++)
        regions_add(to, from->items[i]);
}

void regions_destroy(struct regions *regions)
{
    regions_remove(regions, 0, NO_PAGE);
    free(regions->items);
    *regions = (struct regions){0};
}
