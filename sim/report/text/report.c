#include "sim/report/text/report.h"

#include "sim/host/figures.h"
#include "sim/report/data/results.h"

#include <math.h>

enum { BAR_WIDTH = 14 };

static void print_headline(const struct report *report)
{
    const struct config *config = report->config;
    double eat = counters_eat(report->counters), ns = nanoseconds(config, eat);

    if (!report->counters->references) {
        fputs("\nEffective access time (EAT): none, since no reference was counted\n", report->out);
        return;
    }
    fprintf(report->out, "\nEffective access time (EAT): %s cycles = %s ns", decimal(eat, 2).text,
            decimal(ns, 2).text);
    if (ns >= 1000)
        fprintf(report->out, " = %s", duration(config, eat).text);
    fputc('\n', report->out);
}

void report_share(const struct report *report, const char *name, cycles_t cycles, const char *each)
{
    double share = ratio(cycles, counters_cycles(report->counters));
    int bar = (int)lround(share * BAR_WIDTH);

    if (cycles)
        fprintf(report->out, "  %-21s %17s %14s %8s%s%.*s\n", name, format_count(cycles).text, each,
                percent(share).text, bar ? " " : "", bar, "####################");
}

static void print_use(const struct report *report, enum cycle_use use, const char *meaning)
{
    const struct counters *counters = report->counters;
    cycles_t cycles = counters->cycles_by[use];
    bool in_eat = use != CYCLES_COMPUTE && use != CYCLES_IDLE && counters->references;

    if (use == CYCLES_LOOKUP && !report->config->mmu.tlb_entries)
        meaning = "address checks";
    report_share(report, meaning, cycles,
                 in_eat ? decimal(ratio(cycles, counters->references), 2).text : "not in EAT");
}

static void print_cycles(const struct report *report)
{
    cycles_t all = counters_cycles(report->counters);

    if (!all)
        return;
    fprintf(report->out, "\n%-23s %17s %14s %8s\n", "Where the cycles went", "cycles",
            "per reference", "share");
#define X(NAME, name, meaning) print_use(report, CYCLES_##NAME, meaning);
    CYCLE_USES(X)
#undef X
    fprintf(report->out, "  %-21s %17s = %s\n", "total", format_count(all).text,
            duration(report->config, (double)all).text);
}

void report_print(const struct report *report)
{
    report_setup(report);
    print_headline(report);
    print_cycles(report);
    if (report->run->board) {
        report_privileges(report);
        report_guest_work(report);
        return;
    }
    report_work(report);
    report_processes(report);
    partition_bars_print(report->out, report->memory_map, report->config);
    report_formula(report);
}
