/* Drives a device with a random processor, OS and memory, and has the referee judge each answer. */
#pragma once

#include "sim/engine/device/device.h"

/* How often each thing happened, to show that a run was not empty. */
struct stress_counts {
    uint64_t done, page_faults, access_faults, back_to_back, commands, resets;
    uint64_t tlb_hits, l2_tlb_hits, walk_cache_hits, cache_hits;
    uint64_t pte_writes, restarts;
};

/* Fails the test at the first fault. */
struct stress_counts stress(struct device *device, struct mmu_config config, uint64_t seed,
                            uint64_t cycles);
