#include "sim/report/text/inspection.h"

#include "sim/host/figures.h"
#include "sim/host/quote.h"
#include "sim/report/data/results.h"

#include <inttypes.h>
#include <stdlib.h>

static uint64_t kib(uint64_t bytes)
{
    return divide_up(bytes, 1024);
}

static void print_sizes(FILE *out, const struct region_status *region)
{
    fprintf(out, " %9" PRIu64 " %7" PRIu64 " %7" PRIu64 " %7" PRIu64, kib(region->size),
            kib(region->resident), kib(region->dirty), kib(region->swapped));
}

/* As `pmap -x`, with a column for swap. */
static void print_pmap(FILE *out, const struct event *event)
{
    struct region_status total = {0};

    fprintf(out, "%u:   ", event->pmap.pid);
    print_padded(out, event->pmap.process, 0);
    fputs("\nAddress             Kbytes     RSS   Dirty    Swap Mode  Mapping\n", out);
    for (size_t i = 0; i < event->pmap.count; i++) {
        const struct region_status *region = &event->pmap.regions[i];
        unsigned may = region->permissions;

        fprintf(out, "%016" PRIx64, region->start);
        print_sizes(out, region);
        fprintf(out, " %c%c%c%c%c ", may & MAY_READ ? 'r' : '-', may & MAY_WRITE ? 'w' : '-',
                may & MAY_EXECUTE ? 'x' : '-', region->shared ? 's' : '-',
                region->huge ? 'h' : '-');
        print_padded(out, region->name, 0);
        fputc('\n', out);
        total.size += region->size;
        total.resident += region->resident;
        total.dirty += region->dirty;
        total.swapped += region->swapped;
    }
    fputs("---------------- --------- ------- ------- -------\ntotal kB        ", out);
    print_sizes(out, &total);
    fputc('\n', out);
}

/* As /proc/meminfo. */
static void print_meminfo(FILE *out, const struct memory_status *memory)
{
    uint64_t swap_free =
        memory->swap_total == NEVER ? NEVER : memory->swap_total - memory->swap_used;
    const struct {
        const char *name;
        uint64_t bytes;
    } lines[] = {
        {"MemTotal:", memory->total},       {"MemFree:", memory->free},
        {"Cached:", memory->cached},        {"Unevictable:", memory->pinned},
        {"SwapTotal:", memory->swap_total}, {"SwapFree:", swap_free},
        {"SwapUsed:", memory->swap_used},   {"Dirty:", memory->dirty},
        {"Writeback:", memory->writeback},  {"AnonPages:", memory->anonymous},
        {"Shmem:", memory->shared},         {"PageTables:", memory->page_tables},
        {"AnonHugePages:", memory->huge},
    };

    for (size_t i = 0; i < COUNT_OF(lines); i++) {
        if (lines[i].bytes == NEVER)
            fprintf(out, "%-15s%9s\n", lines[i].name, "unlimited");
        else
            fprintf(out, "%-15s%9" PRIu64 " kB\n", lines[i].name, kib(lines[i].bytes));
    }
}

static void print_cpu_shares(FILE *out, const struct counters *now, const struct counters *then)
{
    cycles_t all = counters_cycles(now) - counters_cycles(then);
    cycles_t system = now->cycles_by[CYCLES_OS] - then->cycles_by[CYCLES_OS];
    cycles_t idle = now->cycles_by[CYCLES_IDLE] - then->cycles_by[CYCLES_IDLE];
    cycles_t wait = now->cycles_by[CYCLES_DISK_WAIT] - then->cycles_by[CYCLES_DISK_WAIT];

    fprintf(out, " %3.0f %3.0f %3.0f %3.0f\n", 100 * ratio(all - system - idle - wait, all),
            100 * ratio(system, all), 100 * ratio(idle, all), 100 * ratio(wait, all));
}

/* Linux gives rates. Simulated runs are often far shorter than a second, so these are amounts. */
static void print_vmstat(FILE *out, struct inspection *inspection,
                         const struct memory_status *memory)
{
    const struct counters *now = inspection->run->counters;
    const struct counters *then = &inspection->at_vmstat;
    struct os_status status = run_status(inspection->run);
    uint64_t page_size = inspection->config->mmu.page_size;

    fputs(
        "---procs--- --------memory--------- -----swap------ -------system------- ------cpu------\n"
        "  r   b   w    swpd    free   cache      si      so    flt majflt     cs  us  sy  id  "
        "wa\n",
        out);
    fprintf(out, "%3u %3u %3u %7" PRIu64 " %7" PRIu64 " %7" PRIu64, status.runnable, status.blocked,
            status.suspended, kib(memory->swap_used), kib(memory->free), kib(memory->cached));
    fprintf(out, " %7" PRIu64 " %7" PRIu64, kib((now->disk_reads - then->disk_reads) * page_size),
            kib((now->disk_writes - then->disk_writes) * page_size));
    fprintf(out, " %6" PRIu64 " %6" PRIu64 " %6" PRIu64, now->page_faults - then->page_faults,
            now->major_faults - then->major_faults, now->context_switches - then->context_switches);
    print_cpu_shares(out, now, then);
    inspection->at_vmstat = *now;
}

/* Returns the name of the command. */
static const char *print_command(FILE *out, struct inspection *inspection,
                                 const struct event *event)
{
    switch (event->kind) {
    case EVENT_PMAP:
        print_pmap(out, event);
        return "pmap";
    case EVENT_MEMINFO:
        print_meminfo(out, event->meminfo);
        return "meminfo";
    default:
        print_vmstat(out, inspection, event->meminfo);
        return "vmstat";
    }
}

static void on_event(struct observer *observer, const struct event *event)
{
    struct inspection *inspection = CONTAINER_OF(observer, struct inspection, observer);
    struct os_status status = run_status(inspection->run);
    const char *process = status.process ? status.process : "";
    char *text;
    size_t size;

    if (event->kind == EVENT_WARM) {
        inspection->at_vmstat = (struct counters){0};
        return;
    }

    FILE *capture = open_memstream(&text, &size);
    if (!capture)
        abort();
    const char *command = print_command(capture, inspection, event);
    fclose(capture);

    json_array_append_new(inspection->printed,
                          json_pack("{s:s, s:o, s:o, s:o}", "command", command, "process",
                                    json_text(process), "cycle", json_count(status.now), "text",
                                    json_text(text)));
    if (inspection->out) {
        fputc('[', inspection->out);
        print_padded(inspection->out, process, 0);
        fprintf(inspection->out, " at %s] %s\n%s\n",
                duration(inspection->config, (double)status.now).text, command, text);
    }
    free(text);
}

void inspection_attach(struct inspection *inspection, const struct run_view *run, FILE *out)
{
    *inspection = (struct inspection){
        .observer = {.wanted = EVENT_BIT(EVENT_PMAP) | EVENT_BIT(EVENT_MEMINFO) |
                               EVENT_BIT(EVENT_VMSTAT) | EVENT_BIT(EVENT_WARM),
                     .notify = on_event},
        .run = run,
        .config = run->config,
        .out = out,
        .printed = json_array(),
    };
    observers_add(run->observers, &inspection->observer);
}

void inspection_free(struct inspection *inspection)
{
    json_decref(inspection->printed);
}
