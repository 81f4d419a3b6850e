/* The fast path, on `model` alone: a whole reference that repeats an earlier TLB hit, within one
 * page of open RAM. It leaves the TLB, the clock and the counters as the plain path would. */
#pragma once

#include "sim/boot/core/state.h"

/* After anything but a quick reference: allows as many as fit before the next mark and the pause,
 * unless somebody must see each one. */
void quick_allow(struct core *core);
void quick_count(struct core *core);

/* Adds those that were made to the clock and the counters. */
static inline void quick_settle(struct core *core)
{
    if (core->quick.stamp != core->quick.settled_stamp)
        quick_count(core);
}

static inline const struct shortcut *quick_shortcut(const struct core *core, vaddr_t va,
                                                    unsigned size, enum access op)
{
    const struct shortcut *shortcut = shortcut_for(core->quick.shortcuts, va >> PAGE_SHIFT);
    bool serves = shortcut_serves(shortcut, va >> PAGE_SHIFT, op) &&
                  va % PAGE_BYTES + size <= PAGE_BYTES &&
                  extent_holds(core->open[op], va + shortcut->to_pa, size);

    return serves ? shortcut : NULL;
}

/* Makes a load or store, and returns its bytes; NULL if it must take the plain path. */
static inline uint8_t *quick_access(struct core *core, vaddr_t va, unsigned size, enum access op)
{
    struct quick *quick = &core->quick;
    const struct shortcut *shortcut =
        quick->stamp < quick->stamp_limit ? quick_shortcut(core, va, size, op) : NULL;

    if (!shortcut)
        return NULL;
    quick->by_op[op]++;
    *shortcut->used = ++quick->stamp;
    return shortcut_byte(shortcut, va);
}

/* Gives the entry of the page of code the stamp of the latest fetch, unless data has a later. */
static inline void quick_stamp_code(struct quick *quick)
{
    if (quick->code.size)
        *quick->code.used = max_u64(*quick->code.used, quick->code.stamp);
}

bool quick_enter_page(struct core *core, vaddr_t pc);

static inline bool quick_may_fetch(struct core *core, vaddr_t pc)
{
    const struct quick *quick = &core->quick;

    return quick->stamp < quick->stamp_limit &&
           (pc - quick->code.first < quick->code.size || quick_enter_page(core, pc));
}

static inline uint32_t quick_fetch(struct core *core, vaddr_t pc)
{
    uint32_t bits;

    memcpy(&bits, (const void *)(pc + core->quick.code.to_host), sizeof bits);
    core->quick.code.stamp = ++core->quick.stamp;
    return bits;
}
