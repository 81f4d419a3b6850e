#include "model/os/process/process.h"

#include "model/base/allocate.h"
#include "model/os/base/kernel.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

static bool is_named(const struct kernel *kernel, const char *name)
{
    for (size_t i = 0; i < kernel->processes.count; i++) {
        if (strcmp(kernel->processes.all[i]->result.name, name) == 0)
            return true;
    }
    return false;
}

/* worker, worker.2, worker.3, ... */
static const char *new_name(struct kernel *kernel, const char *base)
{
    struct process_table *table = &kernel->processes;
    size_t length = strlen(base), number = 1;

    for (size_t i = 0; i < kernel->processes.count; i++) {
        const char *other = kernel->processes.all[i]->result.name;
        number += strncmp(other, base, length) == 0 && (!other[length] || other[length] == '.');
    }

    char *name = copy_text(base);

    for (number = max_u64(number, 2); is_named(kernel, name); number++) {
        free(name);
        name = format_text("%s.%zu", base, number);
    }
    table->names = make_room(table->names, table->name_count, &table->name_capacity, sizeof name);
    table->names[table->name_count++] = name;
    return name;
}

void process_rename(struct process *process, const char *name)
{
    process->result.name = "";
    process->result.name = new_name(process->kernel, name);
}

static void finish_io(struct timer *timer)
{
    struct process *process = CONTAINER_OF(timer, struct process, io_done);

    process->kernel->memory->unpin(process);
    scheduler_wake(process);
}

static struct process *create(struct kernel *kernel, const struct program *program,
                              struct process *parent)
{
    struct process_table *table = &kernel->processes;
    struct process *process = allocate(1, sizeof *process);

    *process = (struct process){
        .kernel = kernel,
        .result = {.name = new_name(kernel, program->name),
                   .pid = (unsigned)table->count + 1,
                   .started = kernel->now},
        .program = program,
        .priority = parent ? parent->priority : program->priority,
        .size = parent ? parent->size : program->size,
        .parent = parent,
        .io_done.fire = finish_io,
    };
    table->all = make_room(table->all, table->count, &table->capacity, sizeof(struct process *));
    table->all[table->count++] = process;
    TAILQ_INSERT_TAIL(&table->live, process, live_link);
    table->live_count++;
    if (parent) {
        parent->children++;
        regions_copy(&process->regions, &parent->regions);
    }
    scheduler_add(process);
    kernel->memory->create(process, parent);
    return process;
}

static void expect_next_arrival(struct kernel *kernel)
{
    struct process_table *table = &kernel->processes;

    if (table->arrived < table->arrival_count)
        timer_set(&kernel->timers, &table->next_arrival,
                  config_cycles(kernel->config, table->arrivals[table->arrived]->start));
}

static void arrive(struct timer *timer)
{
    struct kernel *kernel = CONTAINER_OF(timer, struct kernel, processes.next_arrival);

    create(kernel, kernel->processes.arrivals[kernel->processes.arrived++], NULL);
    expect_next_arrival(kernel);
}

bool processes_init(struct kernel *kernel)
{
    struct process_table *table = &kernel->processes;
    const struct workload *workload = kernel->workload;

    TAILQ_INIT(&table->live);
    table->next_arrival.fire = arrive;
    table->arrivals = allocate(workload->program_count, sizeof(struct program *));
    for (size_t i = 0; i < workload->program_count; i++) {
        const struct program *program = workload->programs[i];

        if (!program->starts_itself)
            continue;
        if (table->arrival_count == MAX_PROCESSES)
            return fail(kernel->error, "%s: a run has at most %u processes", program->name,
                        MAX_PROCESSES);

        /* An insertion sort, which keeps the written order among equal times. */
        size_t at = table->arrival_count++;
        for (; at > 0 && table->arrivals[at - 1]->start > program->start; at--)
            table->arrivals[at] = table->arrivals[at - 1];
        table->arrivals[at] = program;
    }
    expect_next_arrival(kernel);
    return true;
}

void processes_destroy(struct kernel *kernel)
{
    struct process_table *table = &kernel->processes;

    for (size_t i = 0; i < table->count; i++) {
        free((char *)table->all[i]->result.reason);
        free(table->all[i]);
    }
    for (size_t i = 0; i < table->name_count; i++)
        free(table->names[i]);
    free(table->names);
    free(table->all);
    free(table->arrivals);
}

void processes_restart_counters(struct kernel *kernel)
{
    scheduler_account(kernel);
    for (size_t i = 0; i < kernel->processes.count; i++) {
        struct process *process = kernel->processes.all[i];
        struct process_result *result = &process->result;

        result->references = result->tlb_misses = result->cpu_cycles = 0;
        result->page_faults = result->major_faults = result->minor_faults = 0;
        result->peak_frames = process->space.present;
        process->fault.in_warmup = process->fault.pending;
    }
}

bool processes_remain(const struct kernel *kernel)
{
    const struct process_table *table = &kernel->processes;

    return table->live_count > 0 || table->arrived < table->arrival_count ||
           table->more_to_come > 0;
}

/* Ended processes count too, or a chain of forks that each exit would never stop. */
bool processes_have_room(const struct kernel *kernel)
{
    const struct process_table *table = &kernel->processes;

    return table->count + (table->arrival_count - table->arrived) < MAX_PROCESSES;
}

struct process *process_start(struct kernel *kernel, const struct program *program)
{
    return create(kernel, program, NULL);
}

struct process *process_fork(struct process *parent, const struct program *program)
{
    struct kernel *kernel = parent->kernel;

    if (processes_have_room(kernel))
        return create(kernel, program, parent);
    fail(kernel->error,
         "%s:%u: fork %s would pass the process limit of %u for a run; "
         "look for a program that forks itself",
         parent->program->file, parent->line, program->name, MAX_PROCESSES);
    return NULL;
}

void process_exec(struct process *process, const struct program *program)
{
    process->program = program;
    future_destroy(&process->future);
    process->kernel->memory->exec(process);
}

void process_wait_for_children(struct process *process)
{
    if (process->children > 0)
        scheduler_block(process, PROCESS_FOR_CHILDREN, NULL);
}

void process_start_io(struct process *process, picoseconds_t time)
{
    struct kernel *kernel = process->kernel;

    timer_set(&kernel->timers, &process->io_done,
              kernel->now + config_cycles(kernel->config, time));
    scheduler_block(process, PROCESS_IN_IO, NULL);
}

static void end(struct process *process, enum process_end how, char *reason)
{
    struct kernel *kernel = process->kernel;
    struct process *parent = process->parent;

    scheduler_remove(process);
    timer_cancel(&kernel->timers, &process->io_done);
    TAILQ_REMOVE(&kernel->processes.live, process, live_link);
    kernel->processes.live_count--;
    kernel->memory->release(process);
    future_destroy(&process->future);

    process->result.end = how;
    process->result.reason = reason;
    process->result.ended = kernel->now;
    if (!process->was_admitted)
        process->result.admitted = kernel->now;
    if (parent && --parent->children == 0 && parent->state == PROCESS_FOR_CHILDREN)
        scheduler_wake(parent);
    notify(kernel->observers, &(struct event){.kind = EVENT_PROCESS, .process = &process->result});
}

void process_end(struct process *process, enum process_end how, const char *reason)
{
    end(process, how, reason ? copy_text(reason) : NULL);
}

void process_exit(struct process *process)
{
    end(process, END_EXITED, NULL);
}

static char *with_place(const struct process *process, const char *why)
{
    const struct program *program = process->program;

    if (program->file)
        return format_text("%s:%u: %s", program->file,
                           process->line ? process->line : program->line, why);
    return format_text("reference %" PRIu64 ": %s", process->references, why);
}

void process_kill(struct process *process, const char *why)
{
    process->kernel->counters->kills++;
    end(process, END_KILLED, with_place(process, why));
}

void process_reject_access(struct process *process, enum process_end how, vaddr_t va,
                           enum access op, const char *why)
{
    static const char *const verbs[] = {
        [ACCESS_LOAD] = "read of", [ACCESS_STORE] = "write to", [ACCESS_FETCH] = "fetch from"};
    char *what = format_text("%s 0x%" PRIx64 ", %s", verbs[op], va, why);

    process->kernel->counters->invalid_accesses++;
    process->fault.gravest = FAULT_INVALID;
    end(process, how, with_place(process, what));
    free(what);
}
