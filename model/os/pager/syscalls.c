#include "model/os/pager/syscalls.h"

#include "model/os/base/kernel.h"
#include "model/os/memory/mapping.h"
#include "model/os/pager/prefetch.h"

#include <stdlib.h>

static const struct page_range nothing;

static struct page_range unmap(struct process *process, struct page_range range)
{
    space_drop_pages(process, range.first, range.end);
    regions_remove(&process->regions, range.first, range.end);
    pages_forget_cached(process->kernel, false);
    return range;
}

static struct page_range map(struct process *process, struct page_range range,
                             const struct command *command)
{
    struct kernel *kernel = process->kernel;
    struct page_range lost = command->traced.gaps_only ? nothing : unmap(process, range);
    struct backing *backing = backing_for_mmap(&kernel->backings, command, kernel->error);

    if (!backing)
        return lost;
    regions_fill_gaps(
        &process->regions,
        (struct region){
            .first = range.first,
            .end = range.end,
            .permissions = command->permissions,
            .backing = backing,
            /* Anonymous memory is the same everywhere; this lets neighbours merge. */
            .offset = backing->cached ? command->traced.offset >> kernel->page_shift : range.first,
            .shared = command->shared,
            .huge = command->huge,
        });
    return lost;
}

static void protect(struct process *process, struct page_range range, unsigned permissions)
{
    struct region part;

    for (page_t page = range.first;
         regions_next_part(&process->regions, &page, range.end, &part);) {
        part.permissions = permissions;
        regions_replace(&process->regions, part);
    }
    space_protect_pages(process, range.first, range.end, permissions);
}

/* The heap is the range from its start to its size: growing maps that range, shrinking unmaps. */
static struct page_range resize_heap(struct process *process, uint64_t size)
{
    struct kernel *kernel = process->kernel;
    const struct mmu_config *mmu = &kernel->config->mmu;
    uint64_t top = UINT64_C(1) << (mmu->address_bits - kernel->tables.mode->sign_extended);
    page_t first = pages_in(kernel, HEAP_START < top ? HEAP_START : top / 2);
    page_t old_end = first + process->space.heap_pages;
    page_t end = min_u64(first + pages_in(kernel, size), pages_in(kernel, top));

    process->space.heap_pages = end - first;
    if (end <= old_end)
        return unmap(process, (struct page_range){end, old_end});
    regions_fill_gaps(&process->regions, (struct region){.first = old_end,
                                                         .end = end,
                                                         .offset = old_end,
                                                         .permissions = MAY_READ | MAY_WRITE,
                                                         .backing = kernel->backings.anonymous,
                                                         .heap = true});
    return nothing;
}

static struct page_range advise(struct process *process, struct page_range range,
                                enum advice advice)
{
    if (advice == ADVICE_DONTNEED) {
        space_drop_pages(process, range.first, range.end);
        return range;
    }
    if (advice == ADVICE_WILLNEED) {
        prefetch_range(process, range.first, range.end);
        return nothing;
    }

    struct region part;

    for (page_t page = range.first;
         regions_next_part(&process->regions, &page, range.end, &part);) {
        part.advice = advice;
        regions_replace(&process->regions, part);
    }
    return nothing;
}

struct page_range memory_syscall(struct process *process, const struct command *command)
{
    struct kernel *kernel = process->kernel;
    page_t first = command->address >> kernel->page_shift;
    struct page_range range = {first, first + pages_in(kernel, command->size)}, lost = nothing;
    cycles_t work = work_begin(kernel);

    if (command->kind == COMMAND_MMAP)
        lost = map(process, range, command);
    else if (command->kind == COMMAND_MUNMAP)
        lost = unmap(process, range);
    else if (command->kind == COMMAND_MPROTECT)
        protect(process, range, command->permissions);
    else if (command->kind == COMMAND_BRK)
        lost = resize_heap(process, command->size);
    else
        lost = advise(process, range, command->advice);
    space_regions_changed(process);
    work_end(kernel, work, OS_SYSCALL);
    return lost;
}

/* Each page gets a mapping at its new address before it loses the old, so it stays in its frame. */
static void move_pages(struct process *process, struct page_range range, page_t to)
{
    size_t count;
    struct map_slot *slots = map_range(&process->space.mappings, range.first, range.end, &count);

    for (size_t i = 0; i < count; i++) {
        struct mapping *old = slots[i].value, model = *old;

        model.number = to + (old->number - range.first);

        struct mapping *moved = mapping_create(model);

        mapping_destroy(old);
        if (model.present)
            mapping_install(moved, 0);
    }
    free(slots);
}

void memory_move(struct process *process, struct page_range range, page_t to)
{
    cycles_t work = work_begin(process->kernel);
    page_t distance = to - range.first;
    struct region part;

    unmap(process, (struct page_range){to, range.end + distance});
    for (page_t page = range.first;
         regions_next_part(&process->regions, &page, range.end, &part);) {
        part.first += distance;
        part.end += distance;
        part.offset += part.backing->cached ? 0 : distance;
        regions_add(&process->regions, part);
    }
    space_regions_changed(process);
    move_pages(process, range, to);
    unmap(process, range);
    work_end(process->kernel, work, OS_SYSCALL);
}

void memory_leave_shared_pages(struct process *child)
{
    REGIONS_FOREACH (region, &child->regions, 0, NO_PAGE) {
        if (region->shared)
            space_drop_pages(child, region->first, region->end);
    }
}
