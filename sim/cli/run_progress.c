#include "sim/cli/run_progress.h"

#include "sim/host/figures.h"

#include <math.h>

static void show(struct run_progress *progress)
{
    const struct config *config = progress->config;
    const struct counters *counters = machine_counters(progress->machine);
    uint64_t references = counters->references + (progress->warm ? config->warmup : 0);
    double done = input_progress(progress->input), seconds = progress_seconds(&progress->line);
    char estimate[48] = "";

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
    else if (event->kind == EVENT_WARM)
        progress->warm = true;
    else
        progress_clear(&progress->line);
}

void run_progress_attach(struct run_progress *progress, struct machine *machine,
                         const struct config *config, const struct input *input)
{
    *progress = (struct run_progress){
        .observer = {.wanted = EVENT_BIT(EVENT_PROGRESS) | EVENT_BIT(EVENT_WARM) |
                               EVENT_BIT(EVENT_PMAP) | EVENT_BIT(EVENT_MEMINFO) |
                               EVENT_BIT(EVENT_VMSTAT),
                     .notify = on_event},
        .machine = machine,
        .config = config,
        .input = input,
    };
    progress_start(&progress->line);
    if (progress->line.on_terminal)
        machine_observe(machine, &progress->observer);
}
