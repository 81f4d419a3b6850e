#include "model/os/eviction/reserve.h"

#include "model/base/allocate.h"
#include "model/os/base/kernel.h"
#include "model/os/eviction/allocation.h"
#include "model/os/eviction/out_of_memory.h"
#include "model/os/eviction/page_out.h"

static void keep(struct process *process, frame_t frame)
{
    struct fault *fault = &process->fault;

    fault->reserved =
        make_room(fault->reserved, fault->reserved_count, &fault->reserved_capacity, sizeof frame);
    fault->reserved[fault->reserved_count++] = frame;
}

frame_t reserve_take(struct process *process)
{
    struct fault *fault = &process->fault;

    if (fault->reserved_count == 0)
        return NO_FRAME;

    frame_t frame = fault->reserved[0];

    if (--fault->reserved_count > 0)
        memmove(fault->reserved, fault->reserved + 1, fault->reserved_count * sizeof frame);
    return frame;
}

void reserve_promise(struct page *page, struct process *heir)
{
    page->heir = heir;
    heir->fault.expected++;
    heir->kernel->pages.promised++;
}

static void break_promise(struct page *page)
{
    page->heir->fault.expected--;
    page->heir->kernel->pages.promised--;
    page->heir = NULL;
}

void reserve_inherit(struct page *page)
{
    struct process *heir = page->heir;

    break_promise(page);
    keep(heir, page_vacate(heir->kernel, page));
    if (heir->fault.expected == 0 && heir->state == PROCESS_PAGING)
        scheduler_wake(heir);
}

void reserve_cancel(struct process *process)
{
    struct kernel *kernel = process->kernel;

    while (process->fault.reserved_count > 0)
        frame_release(kernel, reserve_take(process));
    for (frame_t frame = 0; process->fault.expected > 0; frame++) {
        struct page *page = kernel->frames.all[frame].page;

        if (page && page->heir == process)
            break_promise(page);
    }
}

/* With a pool or a daemon, a process over its quota is trimmed afterwards, behind its read. */
static bool must_replace_own(const struct process *process)
{
    return allocation_room(process) == 0 && process->residency.set->view.held > 0 &&
           !daemon_keeps_frames_free(process->kernel);
}

/* Returns EVICTED for a frame had in any way, and NO_VICTIM if waiting may bring one. */
static enum eviction reserve_one(struct process *process, struct write_batch *batch)
{
    struct kernel *kernel = process->kernel;

    if (must_replace_own(process)) {
        enum eviction eviction = evict_one(process, process, batch);
        if (eviction == EVICTED || frames_free(kernel) == 0)
            return eviction;
    }
    if (frames_free(kernel) > 0) {
        keep(process, frame_take(kernel));
        return EVICTED;
    }
    if (daemon_will_free_frames(kernel))
        return NO_VICTIM;
    return evict_one(process, process, batch);
}

/* Pages read ahead never wait for the daemon, nor push a process past its quota. */
static bool reserve_extra(struct process *process, struct write_batch *batch)
{
    struct kernel *kernel = process->kernel;

    if (daemon_keeps_frames_free(kernel) && frames_free(kernel) == 0)
        return false;
    if (allocation_room(process) == 0 && process->residency.set->view.held == 0)
        return false;
    return reserve_one(process, batch) == EVICTED;
}

bool reserve_frames(struct process *process, uint64_t wanted)
{
    struct kernel *kernel = process->kernel;
    struct fault *fault = &process->fault;
    struct write_batch batch = write_batch(kernel);
    enum eviction first;

    if (fault->reserved_count > 0)
        return true;

    batch.urgency = FOR_ALL_PAGES;
    batch.may_wait = wanted == 1 && batch.limit == 1;
    while ((first = reserve_one(process, &batch)) == NO_SWAP && out_of_memory(kernel)) {
        if (process->state == PROCESS_ENDED)
            return false;
    }
    if (first != EVICTED) {
        scheduler_block(process, PROCESS_PAGING, &kernel->frames.waiters);
        return false;
    }
    while (fault->reserved_count + fault->expected < wanted && reserve_extra(process, &batch))
        continue;
    write_batch_add_neighbours(&batch);
    write_batch_finish(&batch);

    if (fault->expected > 0)
        scheduler_block(process, PROCESS_PAGING, NULL);
    return fault->expected == 0;
}
