/* Plays a script at a device's pins, as the processor, the OS and memory, and judges all that the
 * device does. */
#pragma once

#include "sim/engine/device/device.h"
#include "sim/engine/history.h"
#include "sim/engine/verify/script.h"

#include <stdio.h>

/* How often each thing happened. */
struct tally {
    uint64_t cycles, requests, back_to_back, commands, resets;
    uint64_t outcomes[OUTCOME_TLB_MISS + 1];
    uint64_t tlb_hits, l2_tlb_hits, walk_cache_hits, cache_hits;
    uint64_t pte_writes, restarts;
};

struct performance {
    const struct script *script;
    struct device *device;   /* a new one, so that the same script always goes the same way */
    struct tally *tally;     /* added to */
    FILE *story;             /* or NULL */
    struct history *history; /* or NULL */

    /* The results */
    struct ruling ruling;
    size_t steps_begun;
};

/* Stops at the first rule that is broken, and returns false. */
bool play(struct performance *performance);
