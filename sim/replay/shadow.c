#include "sim/replay/shadow.h"

#include "model/base/allocate.h"

#include <stdlib.h>
#include <string.h>

_Static_assert(1U << SHADOW_GRANULE_SHIFT <= BACKING_CHUNK, "a granule is read as one piece");

#define NO_GRANULE UINT64_MAX

/* Shared by a parent and its children until one of them stores to it. */
struct granule {
    size_t users;
    uint8_t bytes[];
};

static void empty_cache(struct shadow *shadow)
{
    for (size_t i = 0; i < shadow->filled_count; i++)
        shadow->loadable[shadow->filled[i]] = shadow->storable[shadow->filled[i]] = NO_GRANULE;
    shadow->filled_count = 0;
}

void shadow_init(struct shadow *shadow, unsigned page_shift)
{
    shadow->page_shift = page_shift;
    shadow->granule_shift = (unsigned)min_u64(page_shift, SHADOW_GRANULE_SHIFT);
    shadow->granule_mask = ((vaddr_t)1 << shadow->granule_shift) - 1;
    for (size_t slot = 0; slot < SHADOW_CACHE_SIZE; slot++)
        shadow->loadable[slot] = shadow->storable[slot] = NO_GRANULE;
}

void shadow_destroy(struct shadow *shadow)
{
    MAP_FOREACH (backing, &shadow->shared) {
        struct map *granules = backing->value;

        MAP_FOREACH (slot, granules)
            free(slot->value);
        map_clear(granules);
        free(granules);
    }
    map_clear(&shadow->shared);
}

void shadow_enter(struct shadow *shadow, struct shadow_space *space)
{
    if (shadow->space != space)
        empty_cache(shadow);
    shadow->space = space;
}

void shadow_fork(struct shadow *shadow, struct shadow_space *child,
                 const struct shadow_space *parent)
{
    MAP_FOREACH (slot, &parent->granules) {
        ((struct granule *)slot->value)->users++;
        map_put(&child->granules, slot->key, slot->value);
    }
    empty_cache(shadow);
}

void shadow_forget(struct shadow *shadow, struct shadow_space *space, page_t first, page_t end)
{
    unsigned shift = shadow->page_shift - shadow->granule_shift;
    size_t count;
    struct map_slot *lost =
        map_range(&space->granules, first << shift, end == NO_PAGE ? end : end << shift, &count);

    for (size_t i = 0; i < count; i++) {
        struct granule *granule = lost[i].value;

        if (--granule->users == 0)
            free(granule);
        map_remove(&space->granules, lost[i].key);
    }
    free(lost);
    if (space->granules.count == 0)
        map_clear(&space->granules);
    empty_cache(shadow);
}

void shadow_move(struct shadow *shadow, struct shadow_space *space, page_t first, page_t end,
                 page_t to)
{
    unsigned shift = shadow->page_shift - shadow->granule_shift;
    size_t count;
    struct map_slot *moved = map_range(&space->granules, first << shift, end << shift, &count);

    shadow_forget(shadow, space, to, to + (end - first));
    for (size_t i = 0; i < count; i++) {
        map_remove(&space->granules, moved[i].key);
        map_put(&space->granules, moved[i].key + ((to - first) << shift), moved[i].value);
    }
    free(moved);
}

static struct map *shared_granules(struct shadow *shadow, const struct backing *backing)
{
    struct map *granules = map_get(&shadow->shared, backing->id);

    if (!granules) {
        granules = allocate(1, sizeof *granules);
        map_put(&shadow->shared, backing->id, granules);
    }
    return granules;
}

bool shadow_fetch(struct shadow *shadow, vaddr_t va, bool store)
{
    const struct region *region = regions_find(shadow->space->regions, va >> shadow->page_shift);

    if (!region)
        return false;

    vaddr_t start = va & ~shadow->granule_mask;
    uint64_t offset = start - ((region->first - region->offset) << shadow->page_shift);
    bool shared = region->backing->shared;
    struct map *granules =
        shared ? shared_granules(shadow, region->backing) : &shadow->space->granules;
    uint64_t key = (shared ? offset : start) >> shadow->granule_shift;
    struct granule *granule = map_get(granules, key);
    const uint8_t *bytes = granule ? granule->bytes : backing_bytes(region->backing, offset);

    if (store && (!granule || granule->users > 1)) {
        if (granule)
            granule->users--;
        granule = reallocate(NULL, 1, sizeof *granule + shadow->granule_mask + 1);
        granule->users = 1;
        bytes = memcpy(granule->bytes, bytes, shadow->granule_mask + 1);
        map_put(granules, key, granule);
        if (shared)
            empty_cache(shadow); /* it may be mapped at another address too */
    }

    uint64_t number = va >> shadow->granule_shift, slot = number % SHADOW_CACHE_SIZE;

    if (shadow->loadable[slot] == NO_GRANULE)
        shadow->filled[shadow->filled_count++] = (uint16_t)slot;
    shadow->loadable[slot] = number;
    shadow->storable[slot] = granule && granule->users == 1 ? number : NO_GRANULE;
    shadow->to_host[slot] = (uintptr_t)bytes - start;
    return true;
}
