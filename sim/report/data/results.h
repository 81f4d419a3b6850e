/* The results of a run as JSON, which is also where a sweep finds its columns. */
#pragma once

#include "model/run.h"
#include "sim/host/figures.h"

#include <jansson.h>
#include <stdio.h>

/* Every counter; `cycles` and the object `cycles_by`; and what follows from them: eat_cycles,
 * eat_ns, time_ns, cpu_utilization, tlb_hit_ratio, fault_rate, fault_wait_ns, tlb_reach.
 * All are numbers, and the keys are the same, in the same order, for every run. */
json_t *counters_json(const struct counters *counters, const struct config *config);

/* After the run: counters_json() and the array `processes`. */
json_t *results_json(const struct run_view *run);

/* For rows and legends: "page-table walks". */
const char *cycle_use_name(enum cycle_use use, bool has_tlb);
const char *process_end_name(enum process_end end);
const char *fault_kind_name(enum fault_kind kind);
const char *access_name(enum access op);

/* Indented, with a final newline. */
void print_json(FILE *file, const json_t *value);

/* 0 if there is no whole. */
static inline double ratio(uint64_t part, uint64_t whole)
{
    return whole ? (double)part / (double)whole : 0;
}

/* The bytes that the first-level TLB maps when it is full. */
static inline uint64_t tlb_reach(const struct mmu_config *mmu)
{
    return mmu->tlb_entries * mmu->page_size;
}
