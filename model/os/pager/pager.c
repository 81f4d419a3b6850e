#include "model/os/pager/pager.h"

#include "model/base/allocate.h"
#include "model/os/base/kernel.h"
#include "model/os/eviction/out_of_memory.h"
#include "model/os/eviction/page_out.h"
#include "model/os/eviction/policy_view.h"
#include "model/os/memory/census.h"
#include "model/os/memory/mapping.h"
#include "model/os/pager/refill.h"
#include "model/os/pager/resident.h"
#include "model/os/pager/swapper.h"

#include <stdlib.h>

static void transfer_finished(struct kernel *kernel, bool wrote)
{
    daemon_disk_finished(kernel);
    cleaner_disk_finished(kernel, wrote);
}

static const struct memory_upcalls upcalls = {
    .page_written = page_written,
    .transfer_finished = transfer_finished,
    .space_resized = load_control_resized,
};

static bool start(struct kernel *kernel)
{
    kernel->upcalls = &upcalls;
    frames_init(kernel);
    pages_init(kernel);
    contexts_init(kernel);
    daemon_init(kernel);
    cleaner_init(kernel);

    struct frames view = policy_view(kernel);

    resident_order_frames(kernel, &view);
    if (!frame_sets_init(kernel, view) || !tables_init(kernel))
        return false;

    unsigned block_bits = 8 * kernel->tables.mode->pte_size - kernel->tables.format.number_at;

    return swap_create(kernel, UINT64_C(1) << block_bits);
}

static uint64_t stop(struct kernel *kernel)
{
    pages_forget_cached(kernel, true);
    return max_u64(kernel->frames.filled.taken, kernel->pages.live) + kernel->tables.tables_in_use;
}

static void destroy(struct kernel *kernel)
{
    frame_set_destroy(kernel->replacement.common);
    free((frame_t *)kernel->replacement.empty_view.ring);
    tables_destroy(kernel);
    contexts_destroy(kernel);
    frames_destroy(kernel);
}

static void create(struct process *process, struct process *parent)
{
    cycles_t work = work_begin(process->kernel);

    load_control_add(process);
    space_create(process);
    if (parent) {
        space_fork(process, parent);
        work_end(process->kernel, work, OS_SYSCALL);
    }
}

static void exec(struct process *process)
{
    space_destroy(process);
    space_create(process);
}

static bool pin(struct process *process, vaddr_t address, uint64_t size)
{
    struct kernel *kernel = process->kernel;
    struct space *space = &process->space;
    page_t first = address >> kernel->page_shift, last = (address + size - 1) >> kernel->page_shift;

    for (page_t number = first + space->pinned_count; number <= last; number++) {
        /* The device may write to the buffer, so a writable one must be the process's own. */
        const struct region *region = regions_find(&process->regions, number);
        enum access op = region && (region->permissions & MAY_WRITE) ? ACCESS_STORE : ACCESS_LOAD;
        const struct mapping *mapping = mapping_find(process, number);
        bool usable = mapping && mapping->present &&
                      !(op == ACCESS_STORE && mapping_copies_on_write(mapping));

        if (!usable && !fault_begin(process, max_u64(number << kernel->page_shift, address), op))
            return false;
        space->pinned = make_room(space->pinned, space->pinned_count, &space->pinned_capacity,
                                  sizeof(struct page *));
        space->pinned[space->pinned_count] = mapping_find(process, number)->page;
        page_pin(kernel, space->pinned[space->pinned_count++]);
        process->buffer_pinned = true;
    }
    return true;
}

static void unpin(struct process *process)
{
    for (size_t i = 0; i < process->space.pinned_count; i++)
        page_unpin(process->kernel, process->space.pinned[i]);
    process->space.pinned_count = 0;
    process->buffer_pinned = false;
}

static void release(struct process *process)
{
    fault_destroy(process);
    unpin(process);
    space_destroy(process);
    frame_set_destroy(process->residency.set);
    free(process->residency.swapped);
    frames_changed(process->kernel);
}

static void open_to_trace(struct process *process)
{
    space_fill_for_trace(process);
    space_regions_changed(process);
}

static bool prepare(struct process *process)
{
    if (process->residency.swapped_count > 0 && !swapper_in(process))
        return false;
    return !process->fault.pending || fault_continue(process);
}

static bool trap(struct process *process, const struct attempt *attempt)
{
    if (attempt->outcome == OUTCOME_TLB_MISS && refill_tlb(process, attempt->va, attempt->op))
        return true;
    return fault_begin(process, attempt->va, attempt->op);
}

static uint64_t references_until_tick(const struct process *process)
{
    const struct kernel *kernel = process->kernel;

    return min_u64(distance_to(kernel->replacement.next_tick, kernel->references),
                   distance_to(process->residency.next_sample, process->references));
}

static void tick(struct process *process)
{
    frame_sets_tick(process->kernel);
    load_control_tick(process);
    cleaner_poll(process->kernel);
}

const struct memory_manager pager = {
    .ram_size = tables_ram_size,
    .start = start,
    .stop = stop,
    .destroy = destroy,
    .create = create,
    .exec = exec,
    .release = release,
    .open_to_trace = open_to_trace,
    .balance = load_control_balance,
    .break_deadlock = out_of_memory_deadlock,
    .prepare = prepare,
    .activate = context_activate,
    .trap = trap,
    .pin = pin,
    .unpin = unpin,
    .references_until_tick = references_until_tick,
    .tick = tick,
    .describe_region = census_region,
    .describe_memory = census_memory,
    .free_frames = frames_free,
};
