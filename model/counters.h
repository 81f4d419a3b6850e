/* What a run counts. The two tables here feed the report, the JSON and a sweep's columns. */
#pragma once

#include "model/types.h"

/* X(name, meaning) */
#define COUNTERS(X)                                                                                \
    X(records, "records read from traces and scenarios")                                           \
    X(references, "memory references")                                                             \
    X(reads, "loads")                                                                              \
    X(writes, "stores")                                                                            \
    X(fetches, "instruction fetches")                                                              \
    X(tlb_hits, "references whose first lookup hit")                                               \
    X(tlb_misses, "references whose first lookup missed")                                          \
    X(l2_tlb_hits, "lookups that the second-level TLB answered")                                   \
    X(walk_cache_hits, "walks that the walk cache shortened")                                      \
    X(cache_hits, "data accesses that hit in the data cache")                                      \
    X(cache_misses, "data accesses that missed in the data cache")                                 \
    X(pte_reads, "page-table entries read by walks")                                               \
    X(pte_writes, "page-table entries written by walks, to set A or D")                            \
    X(tlb_refills, "TLB entries written by the OS")                                                \
    X(fences, "TLB fences")                                                                        \
    X(page_faults, "major and minor faults")                                                       \
    X(major_faults, "faults that waited for a disk read")                                          \
    X(minor_faults, "faults served with no disk read")                                             \
    X(ad_faults, "minor faults taken only to set A or D")                                          \
    X(invalid_accesses, "references that ended their process")                                     \
    X(fault_cycles, "cycles from each fault to its restart, summed")                               \
    X(evictions, "pages taken from their processes")                                               \
    X(dirty_evictions, "evictions that needed a write")                                            \
    X(reclaims, "pages taken back from the free pool")                                             \
    X(idle_cleanings, "pages written while the disk was idle")                                     \
    X(daemon_wakeups, "times the page daemon ran")                                                 \
    X(prefetches, "pages read ahead")                                                              \
    X(prefetches_used, "pages read ahead and then used")                                           \
    X(prefetches_wasted, "pages read ahead and never used")                                        \
    X(zero_fills, "frames filled with zeros")                                                      \
    X(cow_copies, "pages copied on a write")                                                       \
    X(huge_pages, "huge pages mapped")                                                             \
    X(huge_splits, "huge pages split into small ones")                                             \
    X(huge_fallbacks, "faults in a huge region that got a small page")                             \
    X(disk_reads, "pages read from disk")                                                          \
    X(disk_writes, "pages written to disk")                                                        \
    X(disk_ops, "disk requests")                                                                   \
    X(disk_write_ops, "disk requests that wrote")                                                  \
    X(context_switches, "changes of the running process")                                          \
    X(swap_outs, "whole processes swapped out")                                                    \
    X(swap_ins, "whole processes swapped in")                                                      \
    X(swap_cycles, "cycles that the disk spent swapping whole processes")                          \
    X(kills, "processes killed by the OS")                                                         \
    X(memory_waits, "processes that had to wait for a partition")                                  \
    X(fragmentation_waits, "of those, the ones that the holes together would have held")           \
    X(compactions, "times memory was compacted")                                                   \
    X(compacted_bytes, "bytes moved by compaction")                                                \
    X(external_fragmentation, "most bytes in holes while a request that they would hold waited")   \
    X(internal_fragmentation, "most bytes inside partitions that no process asked for")            \
    X(peak_frames, "most frames in use at once")                                                   \
    X(peak_swap_blocks, "most swap blocks in use at once")                                         \
    X(page_table_bytes, "most memory in page tables at once")                                      \
    X(data_errors, "loads that differed from the shadow copy")                                     \
    X(failed_expectations, "loads that differed from their expect=")                               \
    X(leaks, "frames, tables and swap blocks still held after every process ended")

/* X(NAME, name, meaning) */
#define CYCLE_USES(X)                                                                              \
    X(LOOKUP, lookup, "TLB lookups")                                                               \
    X(WALK, walk, "page-table walks")                                                              \
    X(AD_UPDATE, ad_update, "A/D updates")                                                         \
    X(DATA, data, "data accesses")                                                                 \
    X(OS, os, "operating system")                                                                  \
    X(DISK_WAIT, disk_wait, "waiting for the disk")                                                \
    X(COMPUTE, compute, "computing")                                                               \
    X(IDLE, idle, "idle")

enum cycle_use {
#define X(NAME, name, meaning) CYCLES_##NAME,
    CYCLE_USES(X)
#undef X
        CYCLE_USE_COUNT
};

struct counters {
#define X(name, meaning) uint64_t name;
    COUNTERS(X)
#undef X
    cycles_t cycles_by[CYCLE_USE_COUNT];
};

static inline cycles_t counters_cycles(const struct counters *counters)
{
    cycles_t sum = 0;

    for (int use = 0; use < CYCLE_USE_COUNT; use++)
        sum += counters->cycles_by[use];
    return sum;
}

/* The effective access time, in cycles. */
static inline double counters_eat(const struct counters *counters)
{
    cycles_t access = counters_cycles(counters) - counters->cycles_by[CYCLES_COMPUTE] -
                      counters->cycles_by[CYCLES_IDLE];

    return counters->references ? (double)access / (double)counters->references : 0;
}

/* Of the references that were looked up: a guest also makes some with translation off. */
static inline double counters_hit_ratio(const struct counters *counters)
{
    uint64_t lookups = counters->tlb_hits + counters->tlb_misses;

    return lookups ? (double)counters->tlb_hits / (double)lookups : 0;
}

static inline bool is_waiting(enum cycle_use use)
{
    return use == CYCLES_DISK_WAIT || use == CYCLES_IDLE;
}

/* The cycles in which the processor had something to do. */
static inline cycles_t counters_busy(const struct counters *counters)
{
    return counters_cycles(counters) - counters->cycles_by[CYCLES_DISK_WAIT] -
           counters->cycles_by[CYCLES_IDLE];
}

static inline double counters_utilization(const struct counters *counters)
{
    cycles_t all = counters_cycles(counters);

    return all ? (double)counters_busy(counters) / (double)all : 0;
}
