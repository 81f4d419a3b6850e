#include "model/os/pager/load_control.h"

#include "model/os/base/kernel.h"
#include "model/os/eviction/allocation.h"
#include "model/os/eviction/page_out.h"
#include "model/os/pager/swapper.h"
#include "model/os/process/turns.h"

#include <stdlib.h>

static const struct load_config *settings(const struct kernel *kernel)
{
    return &kernel->config->processes.load;
}

static bool samples_working_sets(const struct kernel *kernel)
{
    return settings(kernel)->kind == LOAD_WORKING_SET || settings(kernel)->kind == LOAD_KILL;
}

void load_control_add(struct process *process)
{
    struct kernel *kernel = process->kernel;

    process->residency.quota = allocation_minimum(kernel);
    process->residency.next_sample = samples_working_sets(kernel) ? settings(kernel)->tick : NEVER;
    if (kernel->replacement.local)
        process->residency.set = frame_set_create(kernel);
}

void load_control_resized(struct process *process)
{
    const struct process_config *config = &process->kernel->config->processes;

    if (config->load.kind == LOAD_SWAP || config->allocation == ALLOCATE_PROPORTIONAL)
        process->kernel->scheduler.balance_wanted = true;
}

/* The working set: pages used within the window, whether or not they are still in memory. */

static void set_in_working_set(struct mapping *mapping, bool in)
{
    struct process *process = mapping->process;

    if (mapping->in_working_set == in)
        return;
    process->residency.working_set += in ? 1 : (uint64_t)-1;
    mapping->in_working_set = in;
    process->kernel->scheduler.balance_wanted = true;
}

void load_control_used(struct mapping *mapping)
{
    struct kernel *kernel = mapping->process->kernel;

    if (!samples_working_sets(kernel) || mapping->page == &kernel->pages.zero)
        return;
    mapping->last_used = mapping->process->references;
    set_in_working_set(mapping, true);
}

void load_control_tick(struct process *process)
{
    struct kernel *kernel = process->kernel;
    cycles_t work = work_begin(kernel);

    if (process->references < process->residency.next_sample)
        return;
    process->residency.next_sample = process->references + settings(kernel)->tick;
    MAP_FOREACH (slot, &process->space.mappings) {
        struct mapping *mapping = slot->value;

        if (mapping->page == &kernel->pages.zero)
            continue;
        mapping_gather(mapping, kernel->tables.format.accessed);
        if (mapping->used)
            load_control_used(mapping);
        else if (process->references - mapping->last_used >= settings(kernel)->window)
            set_in_working_set(mapping, false);
        mapping->used = false;
    }
    work_end(kernel, work, OS_POLICY);
}

/* Page-fault frequency: a frame more for faulting too often, a frame less for too seldom. */
static void adjust_quota(struct process *process)
{
    struct kernel *kernel = process->kernel;
    struct residency *residency = &process->residency;
    double rate = 1.0 / (double)max_u64(process->references - residency->last_fault, 1);

    residency->last_fault = process->references;
    if (rate > settings(kernel)->high && allocation_room(process) == 0 &&
        residency->quota < allocation_total(kernel)) {
        residency->quota++;
    } else if (rate < settings(kernel)->low && residency->quota > allocation_minimum(kernel)) {
        struct write_batch batch = write_batch(kernel);

        residency->quota--;
        if (allocation_exceeded(process))
            evict_one(process, NULL, &batch);
        write_batch_finish(&batch);
    } else {
        return;
    }
    kernel->scheduler.balance_wanted = true;
}

void load_control_fault(struct process *process, const struct mapping *mapping)
{
    struct kernel *kernel = process->kernel;

    if (settings(kernel)->kind == LOAD_PFF)
        adjust_quota(process);
    if (settings(kernel)->kind == LOAD_KILL && mapping && mapping->in_working_set &&
        mapping->page->state != PAGE_RESIDENT)
        process->residency.lost_working_page = kernel->scheduler.balance_wanted = true;
}

/* Capped, so that any one process fits by itself. */
static uint64_t demand(const struct process *process)
{
    const struct kernel *kernel = process->kernel;
    uint64_t frames = 0;

    if (settings(kernel)->kind == LOAD_WORKING_SET)
        frames = process->residency.working_set;
    else if (settings(kernel)->kind == LOAD_PFF)
        frames = process->residency.quota;
    else if (settings(kernel)->kind == LOAD_SWAP)
        frames = space_size(process);
    return min_u64(max_u64(frames, allocation_minimum(kernel)), allocation_total(kernel));
}

/* Thrashing, here, is losing pages of a working set while those that could run do not all fit. */
static void kill_if_thrashing(struct kernel *kernel)
{
    struct process *process, *largest = NULL;
    uint64_t needed = 0, rivals = 0;
    bool losing = false;

    TAILQ_FOREACH (process, &kernel->processes.live, live_link) {
        losing |= process->residency.lost_working_page;
        process->residency.lost_working_page = false;
        if (process->suspended || process_is_sleeping(process))
            continue;
        rivals++;
        needed += process->residency.working_set;
        if (!largest || process->residency.working_set >= largest->residency.working_set)
            largest = process;
    }
    if (losing && rivals > 1 && needed > allocation_total(kernel))
        process_kill(largest, "it had the largest working set while the machine was thrashing");
}

/* Swaps out, in order, until `load` is down to `goal`. With a newcomer, does so only if that is
 * enough. Returns the load that is left. */
static uint64_t shed(struct kernel *kernel, uint64_t load, uint64_t goal,
                     const struct process *newcomer)
{
    size_t count, enough = 0;
    struct process **leaving = turns_leaving(kernel, newcomer, &count);
    uint64_t left = load;

    for (; enough < count && left > goal; enough++)
        left -= demand(leaving[enough]);
    if (left <= goal || !newcomer) {
        for (size_t i = 0; i < enough; i++) {
            if (demand(leaving[i]) > 0)
                swapper_out(leaving[i]);
        }
        load = left;
    }
    free(leaving);
    return load;
}

/* Nobody is passed over, or a large process would never get its turn. */
static void admit_in_turn(struct kernel *kernel, uint64_t load)
{
    size_t count;
    struct process **waiting = turns_waiting(kernel, &count);

    for (size_t i = 0; i < count; i++) {
        uint64_t goal = allocation_total(kernel) - demand(waiting[i]);

        if (load > goal)
            load = shed(kernel, load, goal, waiting[i]);
        if (load > goal)
            break;
        load += demand(waiting[i]);
        scheduler_admit(waiting[i]);
    }
    free(waiting);
}

void load_control_balance(struct kernel *kernel)
{
    bool anyone_needs_frames =
        settings(kernel)->kind != LOAD_NONE || allocation_minimum(kernel) > 0;
    struct process *process;
    uint64_t load = 0;

    if (settings(kernel)->kind == LOAD_KILL)
        kill_if_thrashing(kernel);
    if (anyone_needs_frames) {
        TAILQ_FOREACH (process, &kernel->processes.live, live_link)
            load += process->suspended ? 0 : demand(process);
    }
    if (load > allocation_total(kernel))
        load = shed(kernel, load, allocation_total(kernel), NULL);
    if (kernel->scheduler.suspended_count > 0)
        admit_in_turn(kernel, load);
    if (kernel->replacement.local && settings(kernel)->kind != LOAD_PFF)
        allocation_divide(kernel);
}
