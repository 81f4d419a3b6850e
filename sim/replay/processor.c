#include "sim/replay/processor.h"

#include "model/base/allocate.h"
#include "model/os/os.h"
#include "sim/replay/cast.h"
#include "sim/replay/execute.h"
#include "sim/replay/given.h"
#include "sim/replay/references.h"

#include <stdlib.h>

#define REFERENCES_BETWEEN_PROGRESS 4096U

struct thread *processor_thread(struct processor *processor, struct process *process)
{
    struct thread **thread = &processor->threads[process->result.pid - 1];

    if (!*thread) {
        *thread = allocate(1, sizeof **thread);
        (*thread)->process = process;
        (*thread)->shadow.regions = &process->regions;
    }
    return *thread;
}

/* The thread itself stays, since it may be in the middle of the step that ended its process. */
static void bury(struct observer *undertaker, const struct event *event)
{
    struct processor *processor = CONTAINER_OF(undertaker, struct processor, undertaker);
    struct thread *thread = processor->threads[event->process->pid - 1];

    if (!thread)
        return;
    if (thread->in_flight)
        reference_abandon(processor, thread);
    feed_destroy(&thread->feed);
    shadow_forget(&processor->shadow, &thread->shadow, 0, NO_PAGE);
    if (thread->cast)
        cast_member_ended(thread->cast);
}

static void end_warmup(struct processor *processor)
{
    processor->warming_up = false;
    kernel_restart_counters(processor->kernel);
}

static void end_warmup_if_due(struct processor *processor)
{
    if (processor->warming_up && processor->kernel->references == processor->kernel->config->warmup)
        end_warmup(processor);
}

/* How many references can be made before something else must be looked at. */
static uint64_t clear_run(const struct processor *processor, const struct thread *thread)
{
    const struct kernel *kernel = processor->kernel;
    uint64_t stop = min_u64(kernel->config->limit, processor->next_progress);

    if (processor->warming_up)
        stop = min_u64(stop, kernel->config->warmup);
    return min_u64(distance_to(stop, kernel->references),
                   kernel->memory->references_until_tick(thread->process));
}

static void after_references(struct processor *processor, struct thread *thread)
{
    struct kernel *kernel = processor->kernel;

    if (thread->process->state != PROCESS_RUNNING || failed(kernel->error))
        return;
    kernel->memory->tick(thread->process);
    end_warmup_if_due(processor);
    if (kernel->references >= processor->next_progress) {
        processor->next_progress = kernel->references + REFERENCES_BETWEEN_PROGRESS;
        notify(kernel->observers, &(struct event){.kind = EVENT_PROGRESS});
    }
}

/* A timer that is due interrupts it. */
static void compute(struct kernel *kernel, struct thread *thread)
{
    cycles_t cycles = min_u64(thread->computing, distance_to(kernel->timers.next_due, kernel->now));

    kernel_spend(kernel, CYCLES_COMPUTE, OS_NONE, cycles);
    thread->computing -= cycles;
}

static bool at_limit(const struct processor *processor)
{
    return processor->kernel->references >= processor->kernel->config->limit;
}

static void step(struct processor *processor, struct thread *thread)
{
    struct kernel *kernel = processor->kernel;

    shadow_enter(&processor->shadow, &thread->shadow);
    if (thread->in_flight) {
        reference_restart(processor, thread);
        after_references(processor, thread);
    } else if (at_limit(processor)) {
        process_exit(thread->process); /* others still have a reference to finish */
    } else if (feed_has_more(&thread->feed, kernel->error)) {
        end_warmup_if_due(processor);
        references_make(processor, thread, clear_run(processor, thread));
        after_references(processor, thread);
    } else if (thread->cast) {
        cast_go_on(thread->cast);
    } else if (thread->computing > 0) {
        compute(kernel, thread);
    } else if (!failed(kernel->error)) {
        command_execute_next(processor, thread);
    }
}

void processor_run(struct processor *processor, struct observers *observers)
{
    struct kernel *kernel = processor->kernel;
    const struct config *config = kernel->config;
    struct process *process;

    shadow_init(&processor->shadow, kernel->page_shift);
    processor->warming_up = config->warmup > 0;
    processor->next_progress = REFERENCES_BETWEEN_PROGRESS;
    processor->undertaker = (struct observer){.wanted = EVENT_BIT(EVENT_PROCESS), .notify = bury};
    observers_add(observers, &processor->undertaker);

    if (scheduler_next(kernel))
        given_set_up(processor);
    while ((process = scheduler_next(kernel))) {
        step(processor, processor_thread(processor, process));
        if (at_limit(processor) && processor->in_flight == 0)
            break;
    }
    if (processor->warming_up)
        end_warmup(processor);
    casts_close(processor);
}

void processor_destroy(struct processor *processor)
{
    casts_destroy(processor);
    for (size_t i = 0; i < COUNT_OF(processor->threads); i++)
        free(processor->threads[i]);
    shadow_destroy(&processor->shadow);
}
