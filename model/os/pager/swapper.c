#include "model/os/pager/swapper.h"

#include "model/base/allocate.h"
#include "model/os/base/kernel.h"
#include "model/os/eviction/allocation.h"
#include "model/os/eviction/page_out.h"

#include <stdlib.h>

static bool can_go(const struct kernel *kernel, const struct page *page)
{
    const struct mapping *mapping;

    if (page->frame == NO_FRAME || !kernel->frames.all[page->frame].set)
        return false;
    TAILQ_FOREACH (mapping, &page->mappings, link) {
        if (!mapping->process->suspended)
            return false;
    }
    return true;
}

void swapper_out(struct process *process)
{
    struct kernel *kernel = process->kernel;
    struct residency *residency = &process->residency;
    struct write_batch batch = {.kernel = kernel, .urgency = FOR_SWAP_OUT, .limit = NEVER};
    cycles_t work = work_begin(kernel);
    size_t count, before = residency->swapped_count;
    struct map_slot *slots = map_range(&process->space.mappings, 0, NO_PAGE, &count);

    scheduler_suspend(process);
    fault_let_go(process);
    residency->swapping_in = false;
    for (size_t i = 0; i < count; i++) {
        struct mapping *mapping = slots[i].value;

        if (can_go(kernel, mapping->page) && page_evict(mapping->page, NULL, &batch)) {
            residency->swapped = make_room(residency->swapped, residency->swapped_count,
                                           &residency->swapped_capacity, sizeof(page_t));
            residency->swapped[residency->swapped_count++] = mapping->number;
        }
    }
    write_batch_finish(&batch);
    free(slots);
    kernel->counters->swap_outs += residency->swapped_count > before;
    work_end(kernel, work, OS_SWITCH);
}

static struct mapping *swapped(const struct process *process, size_t i)
{
    return mapping_find(process, process->residency.swapped[i]);
}

static bool wait_for_any(struct process *process, enum page_state state)
{
    for (size_t i = process->residency.swapped_count; i-- > 0;) {
        if (swapped(process, i)->page->state == state) {
            page_wait(process, swapped(process, i)->page);
            return true;
        }
    }
    return false;
}

static void take_back_from_pool(struct process *process)
{
    struct kernel *kernel = process->kernel;

    for (size_t i = 0; i < process->residency.swapped_count; i++) {
        struct mapping *mapping = swapped(process, i);

        if (mapping->page->state != PAGE_POOLED)
            continue;
        pool_remove(kernel, mapping->page);
        mapping_install(mapping, 0);
        frame_set_offer(kernel, mapping->page);
        kernel->counters->reclaims++;
    }
}

static void read_back(struct process *process)
{
    struct kernel *kernel = process->kernel;
    struct mapping **list = allocate(process->residency.swapped_count, sizeof(struct mapping *));
    uint64_t room = min_u64(allocation_room(process), frames_free(kernel));
    size_t count = 0;

    for (size_t i = 0; i < process->residency.swapped_count && count < room; i++) {
        struct mapping *mapping = swapped(process, i);

        if (mapping->page->state == PAGE_OUT && page_is_on_disk(mapping->page)) {
            page_occupy(kernel, mapping->page, frame_take(kernel), PAGE_READING);
            list[count++] = mapping;
        }
    }
    transfer_read(kernel, list, count, FOR_SWAP_IN);
    free(list);
}

bool swapper_in(struct process *process)
{
    struct kernel *kernel = process->kernel;
    struct residency *residency = &process->residency;

    if (!residency->swapping_in) {
        if (wait_for_any(process, PAGE_LEAVING))
            return false;
        if (frames_free(kernel) < residency->swapped_count &&
            kernel->pages.leaving > kernel->pages.promised) {
            scheduler_block(process, PROCESS_PAGING, &kernel->frames.waiters);
            return false;
        }
        take_back_from_pool(process);
        read_back(process);
        daemon_frames_taken(process);
        residency->swapping_in = true;
        kernel->counters->swap_ins++;
    }
    if (wait_for_any(process, PAGE_READING))
        return false;
    residency->swapped_count = 0;
    residency->swapping_in = false;
    return true;
}
