/* Each process, and where and why it ended. */
#include "sim/report/text/report.h"

#include "sim/host/figures.h"
#include "sim/report/data/results.h"

/* Of the processes that exited, and again of those that did not. */
enum { MOST_LISTED = 20, WIDEST_NAME = 32 };

static void print_row(const struct report *report, const struct process_result *process, int width)
{
    const struct config *config = report->config;
    FILE *out = report->out;

    fputs("  ", out);
    print_padded(out, process->name, width);
    fprintf(out, "  %-10s %11s", process_end_name(process->end),
            format_count(process->references).text);
    if (config->mmu.mode == MODE_BASE_LIMIT)
        fprintf(out, " %16s",
                duration(config,
                         (double)(min_u64(process->admitted, process->ended) - process->started))
                    .text);
    else
        fprintf(out, " %9s %6s", format_count(process->page_faults).text,
                format_count(process->peak_frames).text);
    fprintf(out, " %10s %10s\n", duration(config, (double)process->cpu_cycles).text,
            duration(config, (double)process->ended).text);

    if (process->reason) {
        fputs("    ", out);
        print_padded(out, process->reason, 0);
        fputc('\n', out);
    }
}

static int name_width(const struct process_result *processes, size_t count)
{
    int width = (int)strlen("name");

    for (size_t i = 0; i < count; i++) {
        int needed = printed_width(processes[i].name);

        if (needed > width)
            width = needed < WIDEST_NAME ? needed : WIDEST_NAME;
    }
    return width;
}

void report_processes(const struct report *report)
{
    size_t count, listed[2] = {0};
    const struct process_result *processes = report->run->processes(report->run, &count);
    int width = name_width(processes, count);

    if (count == 0 || (count == 1 && processes[0].end == END_EXITED))
        return;

    fprintf(report->out, "\nProcesses: %s, with %s; processor utilization %s\n",
            format_count(count).text,
            counted(report->counters->context_switches, "context switch").text,
            percent(counters_utilization(report->counters)).text);
    fprintf(report->out, "  %-*s  %-10s %11s %16s %10s %10s\n", width, "name", "status",
            "references",
            report->config->mmu.mode == MODE_BASE_LIMIT ? "wait for memory" : "faults frames",
            "CPU time", "ended at");
    for (size_t i = 0; i < count; i++) {
        size_t *alike = &listed[processes[i].end == END_EXITED];

        if (*alike < MOST_LISTED) {
            ++*alike;
            print_row(report, &processes[i], width);
        }
    }
    if (listed[0] + listed[1] < count)
        fprintf(report->out, "  and %s more, which --json lists\n",
                format_count(count - listed[0] - listed[1]).text);
}
