#include "model/os/pager/fault.h"

#include "model/base/allocate.h"
#include "model/os/base/kernel.h"
#include "model/os/eviction/allocation.h"
#include "model/os/eviction/reserve.h"
#include "model/os/memory/huge.h"
#include "model/os/pager/prefetch.h"

#include <stdlib.h>

/* The region that allows the access. If none does, the process ends. */
static const struct region *classify(struct process *process)
{
    static const char *const forbidden[] = {[ACCESS_LOAD] = "which is not readable",
                                            [ACCESS_STORE] = "which is not writable",
                                            [ACCESS_FETCH] = "which is not executable"};
    struct kernel *kernel = process->kernel;
    const struct pte_format *format = &kernel->tables.format;
    const struct fault *fault = &process->fault;
    const struct region *region = regions_find(&process->regions, fault->va >> kernel->page_shift);

    if (!region)
        process_reject_access(process, END_SEGFAULT, fault->va, fault->op, "which is not mapped");
    else if (!region->permissions)
        process_reject_access(process, END_PROTECTION, fault->va, fault->op, "in a guard page");
    else if (!pte_allows(format, pte_leaf(format, 0, region->permissions, 0), fault->op))
        process_reject_access(process, END_PROTECTION, fault->va, fault->op, forbidden[fault->op]);
    else
        return region;
    return NULL;
}

static void hold(struct process *process, struct page *page)
{
    if (process->fault.held)
        return;
    process->fault.held = page;
    page_pin(process->kernel, page);
}

void fault_let_go(struct process *process)
{
    struct page *held = process->fault.held;

    reserve_cancel(process);
    process->fault.held = NULL;
    if (held)
        page_unpin(process->kernel, held);
}

/* A page that needs no read gets the bytes set aside by copy-on-write, or else zeros. */
static void fill(struct process *process, struct page *page)
{
    struct kernel *kernel = process->kernel;
    struct fault *fault = &process->fault;

    page_occupy(kernel, page, reserve_take(process), PAGE_RESIDENT);
    if (fault->copy) {
        memcpy(frame_bytes(kernel, page->frame), fault->copy, kernel->page_size);
        free(fault->copy);
        fault->copy = NULL;
        page->dirty = true; /* no disk has these bytes */
    } else {
        ram_zero(kernel->ram, frame_address(kernel, page->frame), kernel->page_size);
        kernel->counters->zero_fills++;
    }
    kernel_wrote(kernel, frame_address(kernel, page->frame), kernel->page_size);
    kernel_spend_on_bytes(kernel, OS_FAULT, kernel->page_size);
}

/* Finds a frame, writing a victim if need be, and starts to read the page into it. */
static bool load(struct mapping *mapping, const struct region *region)
{
    struct process *process = mapping->process;
    bool on_disk = page_is_on_disk(mapping->page);

    if (!reserve_frames(process, on_disk ? prefetch_window(mapping, region) : 1))
        return false;
    hold(process, mapping->page);
    process->fault.waited_for_read |= on_disk;
    if (on_disk)
        prefetch_read(mapping, region);
    else
        fill(process, mapping->page);
    return true;
}

/* Takes back an evicted page whose frame has not been reused. One that is still being written must
 * otherwise reach the disk first, and be read from there. */
static bool reclaim(struct process *process, struct page *page)
{
    struct kernel *kernel = process->kernel;

    if (page->state == PAGE_POOLED) {
        pool_remove(kernel, page);
    } else if (kernel->config->paging.reclaim && !page->heir) {
        page_set_state(kernel, page, PAGE_RESIDENT);
        frames_changed(kernel);
    } else {
        reserve_cancel(process);
        page_wait(process, page);
        return false;
    }
    page->referenced = false;
    hold(process, page);
    kernel->counters->reclaims++;
    return true;
}

static bool make_resident(struct mapping *mapping, const struct region *region)
{
    struct process *process = mapping->process;
    struct page *page = mapping->page;

    if (page->state != PAGE_RESIDENT && page->state != PAGE_READING) {
        if (!(page->state == PAGE_OUT ? load(mapping, region) : reclaim(process, page)))
            return false;
        reserve_cancel(process);
        daemon_frames_taken(process);
    }
    if (page->state == PAGE_RESIDENT)
        return true;
    reserve_cancel(process);
    hold(process, page);
    process->fault.waited_for_read = true;
    page_wait(process, page);
    return false;
}

/* Gives the mapping a page of its own. The bytes are set aside, so that the original need not stay
 * in memory while a frame is found: one frame is enough. */
static bool copy_on_write(struct mapping *mapping, const struct region *region)
{
    struct process *process = mapping->process;
    struct kernel *kernel = process->kernel;

    if (mapping->page != &kernel->pages.zero) {
        if (!make_resident(mapping, region))
            return false;
        process->fault.copy = memcpy(allocate(1, kernel->page_size),
                                     frame_bytes(kernel, mapping->page->frame), kernel->page_size);
        page_judge_prefetch(kernel, mapping->page, true);
        kernel_spend_on_bytes(kernel, OS_FAULT, kernel->page_size);
        kernel->counters->cow_copies++;
    }
    mapping_repoint(mapping, page_create(kernel, kernel->backings.anonymous, 0));
    fault_let_go(process);
    return true;
}

static struct mapping *find_mapping(struct process *process, const struct region *region)
{
    page_t number = process->fault.va >> process->kernel->page_shift;
    struct mapping *huge = region->huge && !mapping_find(process, number)
                               ? huge_map(process, region, number, allocation_room(process))
                               : NULL;

    if (!huge)
        return mapping_get(process, region, number);
    hold(process, huge->page);
    daemon_frames_taken(process);
    return huge;
}

static void count(struct process *process)
{
    struct counters *counters = process->kernel->counters;
    struct process_result *result = &process->result;
    const struct fault *fault = &process->fault;

    counters->page_faults++;
    result->page_faults++;
    ++*(fault->waited_for_read ? &counters->major_faults : &counters->minor_faults);
    ++*(fault->waited_for_read ? &result->major_faults : &result->minor_faults);
    counters->fault_cycles += process->kernel->now - fault->began;
}

void fault_leave(struct process *process)
{
    struct fault *fault = &process->fault;
    enum fault_kind kind = fault->waited_for_read ? FAULT_MAJOR : FAULT_MINOR;

    fault_let_go(process);
    if (!fault->in_warmup)
        count(process);
    fault->gravest = kind > fault->gravest ? kind : fault->gravest;
    fault->pending = fault->in_warmup = fault->waited_for_read = false;
    process->kernel->fault_page = process->kernel->victim_page = NO_PAGE;
}

bool fault_continue(struct process *process)
{
    struct kernel *kernel = process->kernel;
    enum access op = process->fault.op;
    const struct region *region = classify(process);

    if (!region)
        return false;

    struct mapping *mapping = find_mapping(process, region);

    if (op == ACCESS_STORE && mapping_copies_on_write(mapping) && !copy_on_write(mapping, region))
        return false;
    if (!make_resident(mapping, region))
        return false;
    /* With --ad software the hardware would fault again for the missing bits. */
    mapping_install(mapping, kernel->config->paging.ad == BY_SOFTWARE
                                 ? pte_marks(&kernel->tables.format, op)
                                 : 0);
    load_control_used(mapping);
    fault_leave(process);
    return true;
}

void fault_enter(struct process *process, vaddr_t va, enum access op)
{
    struct kernel *kernel = process->kernel;
    struct fault *fault = &process->fault;

    fault->pending = true;
    fault->va = va;
    fault->op = op;
    fault->began = kernel->now;
    kernel->fault_page = va >> kernel->page_shift;
    kernel_spend(kernel, CYCLES_OS, OS_FAULT,
                 config_cycles(kernel->config, kernel->config->fault_time));
}

bool fault_begin(struct process *process, vaddr_t va, enum access op)
{
    struct kernel *kernel = process->kernel;
    struct mapping *mapping = mapping_find(process, va >> kernel->page_shift);

    fault_enter(process, va, op);
    if (mapping && mapping->present &&
        pte_allows(&kernel->tables.format, mapping_gather(mapping, 0), op))
        kernel->counters->ad_faults++;
    else
        load_control_fault(process, mapping);
    return fault_continue(process);
}

void fault_destroy(struct process *process)
{
    fault_let_go(process);
    free(process->fault.reserved);
    free(process->fault.copy);
    if (process->fault.pending)
        process->kernel->fault_page = NO_PAGE;
    process->fault.pending = false;
}
