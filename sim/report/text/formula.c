/* The textbook's formula for the effective access time, filled in with the run's own ratios. */
#include "sim/report/text/report.h"

#include "sim/host/figures.h"
#include "sim/report/data/results.h"

#include <math.h>

static double used_ns(const struct config *config, picoseconds_t time)
{
    return nanoseconds(config, (double)config_cycles(config, time));
}

/* A superpage is found before the last level. */
static unsigned levels_walked(const struct mmu_config *mmu)
{
    const struct mode_info *mode = mode_info(mmu->mode);

    if (mode->index_bits)
        return mode->levels - (log2_of(mmu->page_size) - 12) / mode->index_bits;
    return mmu->mode == MODE_FLAT;
}

/* Each of these prints one equation and returns its value in nanoseconds. */
static double print_access(const struct report *report, const char *name)
{
    const struct config *config = report->config;
    double lookup = nanoseconds(config, 1), memory = used_ns(config, config->memory_time);
    double hit_ratio = ratio(report->counters->tlb_hits, report->counters->references);
    unsigned levels = levels_walked(&config->mmu);
    double access = lookup + memory + (1 - hit_ratio) * levels * memory;
    FILE *out = report->out;

    fprintf(out, "  %-6s = lookup + memory%s\n", name,
            levels ? " + (1 - TLB hit ratio) x levels x memory" : "");
    fprintf(out, "         = %s + %s", decimal(lookup, 3).text, decimal(memory, 3).text);
    if (levels)
        fprintf(out, " + (1 - %s) x %u x %s", probability(hit_ratio).text, levels,
                decimal(memory, 3).text);
    fprintf(out, " = %s ns\n", decimal(access, 2).text);
    return access;
}

static double print_fault(const struct report *report)
{
    const struct config *config = report->config;
    double handler = used_ns(config, config->fault_time),
           disk = used_ns(config, config->disk.access);
    double dirty = ratio(report->counters->dirty_evictions, report->counters->major_faults);

    if (config->disk.rate)
        disk += 1e9 * ratio(config->mmu.page_size, config->disk.rate);

    double fault = handler + (1 + dirty) * disk;
    fprintf(report->out,
            "  fault  = handler + (1 + dirty victims per major fault) x disk\n"
            "         = %s + (1 + %s) x %s = %s ns\n",
            decimal(handler, 3).text, probability(dirty).text, decimal(disk, 2).text,
            decimal(fault, 2).text);
    return fault;
}

static double print_with_faults(const struct report *report)
{
    double access = print_access(report, "access"), fault = print_fault(report);
    double p = ratio(report->counters->major_faults, report->counters->references);
    double eat = (1 - p) * access + p * fault;

    fprintf(report->out,
            "  EAT    = (1 - p) x access + p x fault, where p is the rate of major faults\n"
            "         = %s x %s + %s x %s = %s ns\n",
            probability(1 - p).text, decimal(access, 2).text, probability(p).text,
            decimal(fault, 2).text, decimal(eat, 2).text);
    return eat;
}

static void print_omissions(const struct report *report)
{
    const struct config *config = report->config;
    const struct counters *counters = report->counters;
    const struct {
        bool happened;
        const char *what;
    } omissions[] = {
        {counters->major_faults, "restarts"},
        {counters->minor_faults, "minor faults"},
        {counters->pte_writes, "A/D updates"},
        {counters->cycles_by[CYCLES_OS], "other OS work"},
        {counters->l2_tlb_hits || counters->walk_cache_hits || config->mmu.cache.size, "caches"},
        {counters->swap_outs, "swapping"},
        {counters->disk_ops && (counters->context_switches || config->paging.free_pool ||
                                config->paging.high_watermark || config->paging.cluster > 1),
         "overlapped I/O"},
        {counters->prefetches, "prefetching"},
    };
    bool any = false;

    for (size_t i = 0; i < COUNT_OF(omissions); i++) {
        if (omissions[i].happened) {
            fprintf(report->out, "%s%s",
                    any ? ", " : "  The formula leaves out: ", omissions[i].what);
            any = true;
        }
    }
    fputs(any ? ".\n" : "", report->out);
}

void report_formula(const struct report *report)
{
    double measured = nanoseconds(report->config, counters_eat(report->counters));

    if (!report->counters->references)
        return;
    fputs("\nThe textbook's formula, with this run's ratios\n", report->out);

    double formula =
        report->counters->major_faults ? print_with_faults(report) : print_access(report, "EAT");
    double excess = (measured - formula) / formula;

    fprintf(report->out, "  Measured: %s ns, ", decimal(measured, 2).text);
    if (fabs(excess) < 1e-12) {
        fputs("the same.\n", report->out);
        return;
    }
    if (excess >= 1)
        fprintf(report->out, "%s times as long.\n", decimal(measured / formula, 1).text);
    else
        fprintf(report->out, "which is %s ns %s (%s).\n", decimal(fabs(measured - formula), 2).text,
                excess > 0 ? "more" : "less", percent(fabs(excess)).text);
    print_omissions(report);
}
