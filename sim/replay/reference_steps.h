/* What every reference involves, whether it is made alone or in a stretch. */
#pragma once

#include "sim/replay/processor.h"

/* A trace says where a store goes but not what it stores. This differs from one to the next. */
static inline uint8_t value_to_store(uint64_t reference_number)
{
    return (uint8_t)((uint32_t)reference_number * 0x9e3779b1U >> 24);
}

/* The textbooks' per-frame stamp, fed by the physical address on the data bus. */
static inline void stamp(struct kernel *kernel, paddr_t pa)
{
    frame_t frame = (frame_t)(pa >> kernel->page_shift);
    struct frame_set *set = kernel->frames.all[frame].set;

    if (set)
        kernel->replacement.accessed(&set->policy, &set->view, frame);
}

/* Applies a store to the shadow copy, or checks a load against it. False if they disagree. */
static inline bool agrees(struct shadow *shadow, const struct attempt *attempt, bool store)
{
    uint8_t *byte = shadow_byte(shadow, attempt->va, store);

    if (byte && store)
        *byte = attempt->value;
    return byte && *byte == attempt->value;
}

/* References that are yet to be added to the counters. */
struct reference_tally {
    uint64_t by_op[ACCESS_FETCH + 1], records;
};

static inline void tally_reference(struct reference_tally *tally, size_t op, bool starts_record)
{
    tally->by_op[op]++;
    tally->records += starts_record;
}

/* Returns how many there were. */
static inline uint64_t count_references(struct process *process,
                                        const struct reference_tally *tally)
{
    struct counters *counters = process->kernel->counters;
    const uint64_t *by_op = tally->by_op;
    uint64_t references = by_op[ACCESS_LOAD] + by_op[ACCESS_STORE] + by_op[ACCESS_FETCH];

    counters->references += references;
    counters->reads += by_op[ACCESS_LOAD];
    counters->writes += by_op[ACCESS_STORE];
    counters->fetches += by_op[ACCESS_FETCH];
    counters->records += tally->records;
    process->result.references += references;
    return references;
}

static inline void count_lookups(struct process *process, uint64_t lookups, uint64_t misses)
{
    process->kernel->counters->tlb_hits += lookups - misses;
    process->kernel->counters->tlb_misses += misses;
    process->result.tlb_misses += misses;
}
