#include "model/os/process/scheduler.h"

#include "model/os/base/kernel.h"

void scheduler_account(struct kernel *kernel)
{
    struct scheduler *scheduler = &kernel->scheduler;

    if (scheduler->running) {
        scheduler->running->result.cpu_cycles += kernel->now - scheduler->accounted;
        scheduler->running->cpu_in_turn += kernel->now - scheduler->accounted;
    }
    scheduler->accounted = kernel->now;
}

/* Takes the process off the processor, or out of its queue. */
static void detach(struct process *process)
{
    struct kernel *kernel = process->kernel;
    struct scheduler *scheduler = &kernel->scheduler;

    if (scheduler->running == process) {
        scheduler_account(kernel);
        scheduler->running = NULL;
        timer_cancel(&kernel->timers, &scheduler->quantum);
    } else if (process->queue) {
        scheduler->ready_count -= process->queue == &scheduler->ready;
        TAILQ_REMOVE(process->queue, process, queue_link);
        process->queue = NULL;
    }
}

static void set_state(struct process *process, enum process_state state)
{
    struct scheduler *scheduler = &process->kernel->scheduler;

    detach(process);
    scheduler->sleeping_count -= process_is_sleeping(process);
    process->state = state;
    scheduler->sleeping_count += process_is_sleeping(process);
}

/* It goes behind all of its own priority. */
static void make_ready(struct process *process)
{
    struct scheduler *scheduler = &process->kernel->scheduler;

    set_state(process, PROCESS_READY);
    if (process->suspended)
        return;

    struct process *ahead = TAILQ_LAST(&scheduler->ready, wait_queue);

    while (ahead && ahead->priority < process->priority)
        ahead = TAILQ_PREV(ahead, wait_queue, queue_link);
    if (ahead)
        TAILQ_INSERT_AFTER(&scheduler->ready, ahead, process, queue_link);
    else
        TAILQ_INSERT_HEAD(&scheduler->ready, process, queue_link);
    process->queue = &scheduler->ready;
    scheduler->ready_count++;
}

/* A process that is alone is never interrupted. */
static void start_quantum(struct kernel *kernel)
{
    cycles_t quantum = max_u64(config_cycles(kernel->config, kernel->config->processes.quantum), 1);

    if (kernel->processes.live_count > 1 && !kernel->scheduler.quantum.set)
        timer_set(&kernel->timers, &kernel->scheduler.quantum, kernel->now + quantum);
}

static void end_quantum(struct timer *timer)
{
    struct scheduler *scheduler = CONTAINER_OF(timer, struct scheduler, quantum);

    scheduler->quantum_over = scheduler->balance_wanted = true;
}

void scheduler_init(struct kernel *kernel)
{
    TAILQ_INIT(&kernel->scheduler.ready);
    kernel->scheduler.quantum.fire = end_quantum;
}

void scheduler_add(struct process *process)
{
    scheduler_suspend(process);
}

void scheduler_remove(struct process *process)
{
    struct scheduler *scheduler = &process->kernel->scheduler;

    set_state(process, PROCESS_ENDED);
    scheduler->suspended_count -= process->suspended;
    scheduler->balance_wanted = true;
}

/* A turn in a trace may pass at every reference, and matters only to those who are kept out. */
static bool sleep_bears_on_memory(const struct process *process)
{
    return process->state == PROCESS_FOR_TURN ? process->kernel->scheduler.suspended_count > 0
                                              : process_is_sleeping(process);
}

void scheduler_block(struct process *process, enum process_state state, struct wait_queue *queue)
{
    struct kernel *kernel = process->kernel;
    /* A slice in memory can run out in pieces, with no quantum ever ending. */
    bool used_slice = kernel->config->processes.load.kind == LOAD_SWAP &&
                      kernel->now > kernel->scheduler.accounted;

    set_state(process, state);
    kernel->scheduler.balance_wanted |= sleep_bears_on_memory(process) || used_slice;
    process->queue = queue;
    if (queue)
        TAILQ_INSERT_TAIL(queue, process, queue_link);
}

void scheduler_wake(struct process *process)
{
    process->kernel->scheduler.balance_wanted |=
        sleep_bears_on_memory(process) || process->suspended;
    make_ready(process);
}

void scheduler_suspend(struct process *process)
{
    struct scheduler *scheduler = &process->kernel->scheduler;

    process->suspended = true;
    process->turn = ++scheduler->turns;
    scheduler->suspended_count++;
    scheduler->balance_wanted = true;
    if (!process_is_sleeping(process))
        make_ready(process);
}

void scheduler_admit(struct process *process)
{
    struct kernel *kernel = process->kernel;

    if (!process->was_admitted)
        process->result.admitted = kernel->now;
    process->was_admitted = true;
    process->suspended = false;
    process->turn = ++kernel->scheduler.turns;
    process->cpu_in_turn = 0;
    process->ran_in_turn = false;
    kernel->scheduler.suspended_count--;
    if (process->state == PROCESS_READY)
        make_ready(process);
}

static void catch_up(struct kernel *kernel)
{
    struct scheduler *scheduler = &kernel->scheduler;

    while (timers_are_due(&kernel->timers, kernel->now))
        timers_fire_next(&kernel->timers);
    if (scheduler->balance_wanted) {
        scheduler_account(kernel);
        kernel->memory->balance(kernel);
        scheduler->balance_wanted = false;
    }
}

static struct process *choose(struct kernel *kernel)
{
    struct scheduler *scheduler = &kernel->scheduler;
    struct process *running = scheduler->running, *rival = TAILQ_FIRST(&scheduler->ready);

    if (running && rival && (scheduler->quantum_over || rival->priority > running->priority))
        make_ready(running);
    scheduler->quantum_over = false;
    if (!scheduler->running && rival) {
        struct process *first = TAILQ_FIRST(&scheduler->ready);

        set_state(first, PROCESS_RUNNING);
        scheduler_account(kernel);
        scheduler->running = first;
    }
    return scheduler->running;
}

static void wait_for_something(struct kernel *kernel)
{
    bool for_paging = !disk_is_idle(&kernel->disk) &&
                      kernel->processes.live_count > kernel->scheduler.sleeping_count;

    if (kernel->timers.next_due == NEVER)
        kernel->memory->break_deadlock(kernel);
    else if (!timers_are_due(&kernel->timers, kernel->now))
        kernel_spend(kernel, for_paging ? CYCLES_DISK_WAIT : CYCLES_IDLE, OS_WAITING,
                     kernel->timers.next_due - kernel->now);
}

static void switch_to(struct process *process)
{
    struct kernel *kernel = process->kernel;
    struct scheduler *scheduler = &kernel->scheduler;

    kernel->counters->context_switches += scheduler->on_mmu && scheduler->on_mmu != process;
    scheduler->on_mmu = process;
    process->ran_in_turn = true;
    kernel->memory->activate(process);
    start_quantum(kernel);
}

struct process *scheduler_next(struct kernel *kernel)
{
    while (!failed(kernel->error) && processes_remain(kernel)) {
        catch_up(kernel);

        struct process *process = choose(kernel);

        if (process && kernel->memory->prepare(process)) {
            switch_to(process);
            return process;
        }
        if (!process && processes_remain(kernel))
            wait_for_something(kernel);
    }
    return NULL;
}
