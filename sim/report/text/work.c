/* What each part of the machine did. */
#include "sim/report/text/report.h"

#include "sim/host/figures.h"
#include "sim/report/data/results.h"

#include <inttypes.h>

void report_translation(const struct report *report)
{
    const struct mmu_config *mmu = &report->config->mmu;
    const struct counters *counters = report->counters;
    FILE *out = report->out;

    if (mmu->tlb_entries)
        print_labelled(
            out, "TLB", "hit ratio %s: %s, %s; reach %s\n",
            percent(counters_hit_ratio(counters)).text, counted(counters->tlb_hits, "hit").text,
            counted(counters->tlb_misses, "miss").text, format_size(tlb_reach(mmu)).text);
    if (mmu->l2_tlb_entries)
        print_labelled(out, "L2 TLB", "%s in %s\n", counted(counters->l2_tlb_hits, "hit").text,
                       counted(mmu->l2_tlb_entries, "entry").text);
    print_labelled(out, "Walks", "%s, %s", counted(counters->pte_reads, "PTE read").text,
                   counted(counters->pte_writes, "A/D write").text);
    if (!report->run->board)
        fprintf(out, "; %s of page tables", format_size(counters->page_table_bytes).text);
    fputc('\n', out);
    if (mmu->walk_cache_entries)
        print_labelled(out, "", "%s shortened by the walk cache\n",
                       counted(counters->walk_cache_hits, "walk").text);
    if (mmu->walker == BY_SOFTWARE)
        print_labelled(out, "", "%s by the OS\n",
                       counted(counters->tlb_refills, "TLB refill").text);
}

static void print_cache(FILE *out, const struct cache_config *cache,
                        const struct counters *counters)
{
    print_labelled(
        out, "Cache", "hit ratio %s: %s, %s; %s, %" PRIu64 "-way, %" PRIu64 "-byte lines\n",
        percent(ratio(counters->cache_hits, counters->cache_hits + counters->cache_misses)).text,
        counted(counters->cache_hits, "hit").text, counted(counters->cache_misses, "miss").text,
        format_size(cache->size).text, cache->ways, cache->line);
}

static void print_faults(FILE *out, const struct config *config, const struct counters *counters)
{
    print_labelled(out, "Faults", "%s", counted(counters->page_faults, "page fault").text);
    if (counters->page_faults)
        fprintf(out, " (%s of references); mean wait %s",
                percent(ratio(counters->page_faults, counters->references)).text,
                duration(config, ratio(counters->fault_cycles, counters->page_faults)).text);
    fputc('\n', out);
    if (!counters->minor_faults)
        return;

    print_labelled(out, "", "%s major, %s minor", format_count(counters->major_faults).text,
                   format_count(counters->minor_faults).text);
    if (counters->ad_faults)
        fprintf(out, "; %s only to set A or D", format_count(counters->ad_faults).text);
    if (counters->zero_fills)
        fprintf(out, "; %s", counted(counters->zero_fills, "zero fill").text);
    if (counters->cow_copies)
        fprintf(out, "; %s on write", counted(counters->cow_copies, "copy").text);
    fputc('\n', out);
}

static void print_frames(FILE *out, const struct counters *counters)
{
    print_labelled(out, "Frames", "at most %s in use; %s", format_count(counters->peak_frames).text,
                   counted(counters->evictions, "eviction").text);
    if (counters->evictions)
        fprintf(out, ", %s dirty", format_count(counters->dirty_evictions).text);
    fputc('\n', out);
    if (counters->huge_pages || counters->huge_fallbacks)
        print_labelled(out, "Huge pages", "%s mapped, %s split; %s got a small page instead\n",
                       format_count(counters->huge_pages).text,
                       format_count(counters->huge_splits).text,
                       counted(counters->huge_fallbacks, "fault").text);
}

static void print_buffering(FILE *out, const struct paging_config *paging,
                            const struct counters *counters)
{
    if (paging->free_pool)
        print_labelled(out, "Pool", "%s kept free\n", counted(paging->free_pool, "frame").text);
    if (paging->reclaim)
        print_labelled(out, "Reclaim", "%s taken back with no disk read\n",
                       counted(counters->reclaims, "page").text);
    if (paging->clean_idle)
        print_labelled(out, "Cleaning", "%s written while the disk was idle\n",
                       counted(counters->idle_cleanings, "page").text);
    if (paging->high_watermark)
        print_labelled(out, "Daemon", "woke %s below %s, to free up to %s\n",
                       counted(counters->daemon_wakeups, "time").text,
                       counted(paging->low_watermark, "free frame").text,
                       format_count(paging->high_watermark).text);
    if (paging->prefetch || counters->prefetches)
        print_labelled(out, "Prefetch", "%s read ahead: %s used, %s wasted\n",
                       counted(counters->prefetches, "page").text,
                       format_count(counters->prefetches_used).text,
                       format_count(counters->prefetches_wasted).text);
}

static void print_disk(FILE *out, const struct config *config, const struct counters *counters)
{
    uint64_t page_size = config->mmu.page_size;

    if (config->mmu.mode != MODE_BASE_LIMIT)
        print_labelled(out, "Disk", "%s read and %s written, in %s\n",
                       counted(counters->disk_reads, "page").text,
                       format_count(counters->disk_writes).text,
                       counted(counters->disk_ops, "request").text);
    else if (counters->disk_ops)
        print_labelled(out, "Disk", "%s read and %s written, in %s\n",
                       format_size(counters->disk_reads * page_size).text,
                       format_size(counters->disk_writes * page_size).text,
                       counted(counters->disk_ops, "request").text);
    if (config->paging.cluster > 1 && counters->disk_write_ops)
        print_labelled(out, "", "%s, with %s pages in each on average\n",
                       counted(counters->disk_write_ops, "write request").text,
                       decimal(ratio(counters->disk_writes, counters->disk_write_ops), 1).text);
    if (config->swap_size != NEVER)
        print_labelled(out, "Swap", "at most %s of %s in use\n",
                       format_size(counters->peak_swap_blocks * page_size).text,
                       format_size(config->swap_size).text);
    if (counters->swap_outs || counters->swap_ins)
        print_labelled(out, "Swapping", "%s swapped out and %s in, which took the disk %s\n",
                       counted(counters->swap_outs, "process").text,
                       format_count(counters->swap_ins).text,
                       duration(config, (double)counters->swap_cycles).text);
}

static void print_partitions(FILE *out, const struct config *config,
                             const struct counters *counters)
{
    print_labelled(out, "Memory", "at most %s in use; %s waited for a hole\n",
                   format_size(counters->peak_frames * config->mmu.page_size).text,
                   counted(counters->memory_waits, "process").text);
    print_labelled(out, "Waste", "external fragmentation %s",
                   format_size(counters->external_fragmentation).text);
    if (counters->fragmentation_waits)
        fprintf(out, ", which held up %s", counted(counters->fragmentation_waits, "process").text);
    fputc('\n', out);
    print_labelled(out, "", "internal fragmentation %s\n",
                   counted(counters->internal_fragmentation, "byte").text);
    if (config->partitions.compact)
        print_labelled(out, "Compaction", "ran %s and moved %s\n",
                       counted(counters->compactions, "time").text,
                       format_size(counters->compacted_bytes).text);
}

static void print_checks(FILE *out, const struct counters *counters)
{
    print_labelled(out, "Checks", "%s", counted(counters->data_errors, "data error").text);
    if (counters->failed_expectations)
        fprintf(out, ", %s", counted(counters->failed_expectations, "failed expectation").text);
    if (counters->leaks)
        fprintf(out, ", %s", counted(counters->leaks, "leak").text);
    fputc('\n', out);
}

void report_work(const struct report *report)
{
    const struct config *config = report->config;
    const struct counters *counters = report->counters;
    FILE *out = report->out;

    fputc('\n', out);
    if (option_applies(report->options, OPTION_TLB))
        report_translation(report);
    if (config->mmu.cache.size)
        print_cache(out, &config->mmu.cache, counters);
    if (config->mmu.mode == MODE_BASE_LIMIT) {
        print_partitions(out, config, counters);
    } else {
        print_faults(out, config, counters);
        print_frames(out, counters);
        print_buffering(out, &config->paging, counters);
    }
    print_disk(out, config, counters);
    print_checks(out, counters);
}
