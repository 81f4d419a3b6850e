#include "sim/report/data/timeline.h"

#include "model/base/allocate.h"
#include "sim/report/data/results.h"

#include <inttypes.h>
#include <stdlib.h>

struct row {
    cycles_t cycles;
    uint64_t references, page_faults, disk_reads, disk_writes;
    double eat, hit_ratio, utilization;
    struct os_status status;
};

struct timeline {
    struct observer observer;
    const struct run_view *run;
    uint64_t moments, stride; /* one moment in every `stride` gets a row */
    size_t count;
    struct row rows[TIMELINE_ROWS];
};

/* A later look at the same cycle takes the place of the earlier. */
static void add_row(struct timeline *timeline)
{
    const struct counters *counters = timeline->run->counters;
    cycles_t cycles = counters_cycles(counters);

    if (timeline->count && timeline->rows[timeline->count - 1].cycles == cycles)
        timeline->count--;
    timeline->rows[timeline->count++] = (struct row){
        .cycles = cycles,
        .references = counters->references,
        .page_faults = counters->page_faults,
        .disk_reads = counters->disk_reads,
        .disk_writes = counters->disk_writes,
        .eat = counters_eat(counters),
        .hit_ratio = counters_hit_ratio(counters),
        .utilization = counters_utilization(counters),
        .status = run_status(timeline->run),
    };
}

static void drop_every_other_row(struct timeline *timeline)
{
    timeline->count /= 2;
    for (size_t i = 0; i < timeline->count; i++)
        timeline->rows[i] = timeline->rows[2 * i + 1];
    timeline->stride *= 2;
}

static bool is_wait(const struct event *event)
{
    return event->time.use == CYCLES_DISK_WAIT || event->time.use == CYCLES_IDLE;
}

static void on_event(struct observer *observer, const struct event *event)
{
    struct timeline *timeline = CONTAINER_OF(observer, struct timeline, observer);

    if (event->kind == EVENT_WARM) {
        timeline->count = timeline->moments = 0;
        timeline->stride = 1;
    } else if ((event->kind != EVENT_TIME || is_wait(event)) &&
               ++timeline->moments == timeline->stride) {
        timeline->moments = 0;
        add_row(timeline);
        if (timeline->count == TIMELINE_ROWS)
            drop_every_other_row(timeline);
    }
}

struct timeline *timeline_attach(const struct run_view *run)
{
    struct timeline *timeline = allocate(1, sizeof *timeline);

    timeline->observer = (struct observer){
        .wanted = EVENT_BIT(run_sample_event(run)) | EVENT_BIT(EVENT_TIME) | EVENT_BIT(EVENT_WARM),
        .notify = on_event,
    };
    timeline->run = run;
    timeline->stride = 1;
    observers_add(run->observers, &timeline->observer);
    return timeline;
}

void timeline_destroy(struct timeline *timeline)
{
    free(timeline);
}

static void put_row(FILE *file, const struct run_view *run, const struct row *row)
{
    const struct config *config = run->config;
    const struct os_status *status = &row->status;

    fprintf(file, "%" PRIu64 ",%" PRIu64 ",%.15g,%.15g,%.6g", row->cycles, row->references,
            row->eat, nanoseconds(config, row->eat), row->hit_ratio);
    fprintf(file, ",%" PRIu64 ",%" PRIu64 ",%" PRIu64 ",%.6g", row->page_faults, row->disk_reads,
            row->disk_writes, row->utilization);
    /* Only the guest knows its frames and its processes. */
    if (run->board) {
        fprintf(file, ",,%u,,,,,\n", status->disk_queue);
        return;
    }
    fprintf(file, ",%" PRIu64 ",%u,%d,%u,%u,%u,%u\n", status->free_frames, status->disk_queue,
            status->daemon_awake, status->pid, status->runnable, status->blocked,
            status->suspended);
}

void timeline_write(struct timeline *timeline, FILE *file)
{
    /* At the cycle of the last reference, its row says more than that of an empty machine. */
    if (!timeline->count ||
        timeline->rows[timeline->count - 1].cycles != counters_cycles(timeline->run->counters))
        add_row(timeline);

    fputs("cycles,references,eat_cycles,eat_ns,tlb_hit_ratio,page_faults,disk_reads,disk_writes,"
          "cpu_utilization,free_frames,disk_queue,daemon,pid,runnable,blocked,suspended\n",
          file);
    for (size_t i = 0; i < timeline->count; i++)
        put_row(file, timeline->run, &timeline->rows[i]);
}
