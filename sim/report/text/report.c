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

static void print_row(FILE *out, const char *name, cycles_t cycles, const char *each,
                      cycles_t whole)
{
    double share = ratio(cycles, whole);
    int bar = (int)lround(share * BAR_WIDTH);

    if (cycles)
        fprintf(out, "  %-21s %17s %14s %8s%s%.*s\n", name, format_count(cycles).text, each,
                percent(share).text, bar ? " " : "", bar, "####################");
}

void report_share(const struct report *report, const char *name, cycles_t cycles, const char *each)
{
    print_row(report->out, name, cycles, each, counters_cycles(report->counters));
}

static void print_cycles(const struct report *report, const char *title, bool with_waits)
{
    const struct counters *counters = report->counters;
    cycles_t whole = with_waits ? counters_cycles(counters) : counters_busy(counters);

    if (!whole)
        return;
    fprintf(report->out, "\n%-23s %17s %14s %8s\n", title, "cycles", "per reference", "share");
    for (enum cycle_use use = 0; use < CYCLE_USE_COUNT; use++) {
        cycles_t cycles = counters->cycles_by[use];
        bool in_eat = use != CYCLES_COMPUTE && use != CYCLES_IDLE && counters->references;

        if (with_waits || !is_waiting(use))
            print_row(report->out, cycle_use_name(use, report->config->mmu.tlb_entries), cycles,
                      in_eat ? decimal(ratio(cycles, counters->references), 2).text : "not in EAT",
                      whole);
    }
    fprintf(report->out, "  %-21s %17s = %s\n", "total", format_count(whole).text,
            duration(report->config, (double)whole).text);
}

void report_print(const struct report *report)
{
    report_setup(report);
    print_headline(report);
    print_cycles(report, "Where the cycles went", true);
    if (counters_busy(report->counters) < counters_cycles(report->counters))
        print_cycles(report,
                     report->counters->cycles_by[CYCLES_DISK_WAIT] ? "Without the disk wait"
                                                                   : "Without the idle time",
                     false);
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
