/* The shadow copy: what every byte of every process should be, kept by virtual address with no
 * pages, frames or disk involved. Each load is checked against it, so a lost dirty bit or a stale
 * TLB entry shows as a data error. */
#pragma once

#include "model/os/base/region.h"

#define SHADOW_CACHE_SIZE 2048U
/* Granules are this large, unless pages are smaller. */
#define SHADOW_GRANULE_SHIFT 12U

/* One process's stores to private memory, by granule. The rest is still what its regions say. */
struct shadow_space {
    struct map granules;
    const struct regions *regions;
};

struct shadow {
    unsigned page_shift, granule_shift;
    vaddr_t granule_mask;
    struct map shared; /* a backing's id to a struct map of its granules */

    /* Recent granules of the current space: the number of each, if it may be loaded from or stored
     * to, and what to add to a virtual address to find its byte. */
    struct shadow_space *space;
    uint64_t loadable[SHADOW_CACHE_SIZE], storable[SHADOW_CACHE_SIZE];
    uintptr_t to_host[SHADOW_CACHE_SIZE];
    uint16_t filled[SHADOW_CACHE_SIZE]; /* the slots in use, so that a switch clears only those */
    size_t filled_count;
};

void shadow_init(struct shadow *shadow, unsigned page_shift);
void shadow_destroy(struct shadow *shadow);

/* Loads and stores are of this space from now on. */
void shadow_enter(struct shadow *shadow, struct shadow_space *space);
void shadow_fork(struct shadow *shadow, struct shadow_space *child,
                 const struct shadow_space *parent);
/* Call whenever regions change, with the pages whose private bytes are lost. */
void shadow_forget(struct shadow *shadow, struct shadow_space *space, page_t first, page_t end);
void shadow_move(struct shadow *shadow, struct shadow_space *space, page_t first, page_t end,
                 page_t to);

/* Brings the address's granule into the cache. False if the address is in no region. */
bool shadow_fetch(struct shadow *shadow, vaddr_t va, bool store);

static inline bool shadow_has(const struct shadow *shadow, uint64_t granule, bool store)
{
    return (store ? shadow->storable : shadow->loadable)[granule % SHADOW_CACHE_SIZE] == granule;
}

/* The granule must be the address's, and in the cache. */
static inline uint8_t *shadow_at(const struct shadow *shadow, uint64_t granule, vaddr_t va)
{
    return (uint8_t *)(va + shadow->to_host[granule % SHADOW_CACHE_SIZE]);
}

/* The byte at any address, which may be changed if `store`; NULL if the address is in no region. */
static inline uint8_t *shadow_byte(struct shadow *shadow, vaddr_t va, bool store)
{
    uint64_t granule = va >> shadow->granule_shift;

    if (__builtin_expect(!shadow_has(shadow, granule, store), false) &&
        !shadow_fetch(shadow, va, store))
        return NULL;
    return shadow_at(shadow, granule, va);
}
