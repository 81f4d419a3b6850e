/* What the twin's TLB has answered lately, so that a hit like an earlier one costs the host a few
 * instructions. A shortcut changes the TLB and the counters exactly as the full attempt would. */
#pragma once

#include "model/counters.h"

#define SHORTCUT_BITS 8

/* It holds for as long as its TLB entry keeps the same version. */
struct shortcut {
    page_t page;
    const uint64_t *entry_version;
    uint64_t version;
    uint64_t *used;    /* the entry's stamp */
    uint64_t to_pa;    /* what to add to the virtual address */
    uintptr_t to_host; /* the same, for the byte in the host's memory */
    bool allows[ACCESS_FETCH + 1];
    uint64_t unused; /* a size that is a power of two is cheaper to index */
};

struct shortcuts {
    struct shortcut by_page[1U << SHORTCUT_BITS];
    uint64_t *last_stamp; /* of the TLB's replacement */
    cycles_t latency;
    struct counters *counters;
};

static inline struct shortcut *shortcut_for(struct shortcuts *shortcuts, page_t page)
{
    return &shortcuts->by_page[(uint32_t)page * 0x9e3779b1U >> (32 - SHORTCUT_BITS)];
}

static inline void shortcuts_forget(struct shortcuts *shortcuts)
{
    for (size_t i = 0; i < COUNT_OF(shortcuts->by_page); i++)
        shortcuts->by_page[i].page = NO_PAGE;
}

static inline bool shortcut_serves(const struct shortcut *shortcut, page_t page, size_t op)
{
    return shortcut->page == page && *shortcut->entry_version == shortcut->version &&
           shortcut->allows[op];
}

static inline uint8_t *shortcut_byte(const struct shortcut *shortcut, vaddr_t va)
{
    return (uint8_t *)(va + shortcut->to_host);
}

static inline cycles_t shortcut_cycles(const struct shortcuts *shortcuts)
{
    return 1 + shortcuts->latency;
}

/* After `hits` of them, the nth of which set its `used` to *last_stamp + n. */
static inline void shortcuts_taken(struct shortcuts *shortcuts, uint64_t hits)
{
    *shortcuts->last_stamp += hits;
    shortcuts->counters->cycles_by[CYCLES_LOOKUP] += hits;
    shortcuts->counters->cycles_by[CYCLES_DATA] += hits * shortcuts->latency;
}
