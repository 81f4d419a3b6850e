#include "sim/cli/run_progress.h"

#include "sim/boot/board.h"
#include "sim/host/figures.h"

#include <math.h>

static void show(struct run_progress *progress)
{
    const struct config *config = progress->config;
    const struct counters *counters = progress->run->counters;
    uint64_t references = run_status(progress->run).references;
    double done = progress->input ? input_progress(progress->input) : -1;
    double seconds = progress_seconds(&progress->line);
    char estimate[48] = "";

    if (progress->run->board && board_status(progress->run->board).mid_line)
        return;
    if (config->limit != NEVER)
        done = fmax(done, (double)references / (double)config->limit);
    if (done > 0 && done <= 1)
        snprintf(estimate, sizeof estimate, "%.0f%%, %.0f s left: ", floor(100 * done),
                 seconds * (1 - done) / done);
    progress_show(&progress->line, "%s%s, %s, EAT %s", estimate,
                  counted(references, "reference").text,
                  counted(counters->page_faults, "fault").text,
                  duration(config, counters_eat(counters)).text);
}

static void on_event(struct observer *observer, const struct event *event)
{
    struct run_progress *progress = CONTAINER_OF(observer, struct run_progress, observer);

    if (event->kind == EVENT_PROGRESS)
        show(progress);
    else
        progress_clear(&progress->line);
}

void run_progress_attach(struct run_progress *progress, const struct run_view *run,
                         const struct input *input)
{
    *progress = (struct run_progress){
        .observer = {.wanted = EVENT_BIT(EVENT_PROGRESS) | EVENT_BIT(EVENT_PMAP) |
                               EVENT_BIT(EVENT_MEMINFO) | EVENT_BIT(EVENT_VMSTAT),
                     .notify = on_event},
        .run = run,
        .config = run->config,
        .input = input,
    };
    progress_start(&progress->line);
    if (progress->line.on_terminal)
        observers_add(run->observers, &progress->observer);
}
