#include "model/os/memory/space.h"

#include "model/os/base/kernel.h"
#include "model/os/memory/huge.h"

#include <stdlib.h>

void space_create(struct process *process)
{
    process->space = (struct space){.asid = NO_ASID};
    page_table_create(process->kernel, &process->space.table);
    space_regions_changed(process);
}

void space_destroy(struct process *process)
{
    struct kernel *kernel = process->kernel;
    struct space *space = &process->space;

    /* Others who share a page must learn what this process wrote to it. */
    MAP_FOREACH (slot, &space->mappings)
        mapping_gather(slot->value, 0);
    MAP_FOREACH (slot, &space->mappings)
        mapping_abandon(slot->value);
    map_clear(&space->mappings);
    free(space->pinned);
    context_release(process);
    page_table_destroy(kernel, &space->table);
    regions_destroy(&process->regions);
    pages_forget_cached(kernel, false);
    kernel->upcalls->space_resized(process);
}

void space_fork(struct process *child, struct process *parent)
{
    size_t count;
    struct map_slot *slots = map_range(&parent->space.mappings, 0, NO_PAGE, &count);

    child->space.heap_pages = parent->space.heap_pages;
    for (size_t i = 0; i < count; i++) {
        struct mapping *original = slots[i].value;

        if (original->huge)
            huge_split(original, true);

        struct mapping model = *original;

        model.process = child;

        struct mapping *copy = mapping_create(model);

        /* Now that the page has two mappings, installing takes away the right to write. */
        if (original->present) {
            mapping_install(original, 0);
            mapping_install(copy, 0);
        }
    }
    free(slots);
}

void space_fill_for_trace(struct process *process)
{
    struct kernel *kernel = process->kernel;
    bool two_halves = kernel->tables.mode->sign_extended;
    page_t pages = pages_in(kernel, UINT64_C(1) << (kernel->config->mmu.address_bits - two_halves));
    struct region region = {
        .end = pages,
        .permissions = MAY_READ | MAY_WRITE | MAY_EXECUTE,
        .backing = backing_for_trace(&kernel->backings),
        .implicit = true,
    };

    regions_fill_gaps(&process->regions, region);
    if (two_halves) {
        region.end = (UINT64_MAX >> kernel->page_shift) + 1;
        region.first = region.offset = region.end - pages;
        regions_fill_gaps(&process->regions, region);
    }
}

void space_regions_changed(struct process *process)
{
    const struct region *last = regions_last(&process->regions);

    if (last)
        page_table_cover(process->kernel, &process->space.table, last->end);
    process->kernel->upcalls->space_resized(process);
}

void space_drop_pages(struct process *process, page_t first, page_t end)
{
    page_t span = huge_span(process->kernel);
    size_t count;
    struct map_slot *slots = map_range(&process->space.mappings, first, end, &count);

    for (size_t i = 0; i < count; i++) {
        struct mapping *mapping = slots[i].value;

        if (mapping->huge)
            huge_split(mapping, mapping->number % span != 0 || mapping->number + span > end);
        mapping_destroy(mapping);
    }
    free(slots);
}

void space_protect_pages(struct process *process, page_t first, page_t end, unsigned permissions)
{
    size_t count;
    struct map_slot *slots = map_range(&process->space.mappings, first, end, &count);

    for (size_t i = 0; i < count; i++) {
        struct mapping *mapping = slots[i].value;

        if (mapping->permissions == permissions)
            continue;
        if (mapping->huge)
            huge_split(mapping, true);
        mapping->permissions = permissions;
        if (mapping->page->state == PAGE_RESIDENT)
            mapping_install(mapping, 0);
    }
    free(slots);
}

uint64_t space_size(const struct process *process)
{
    if (process->size)
        return pages_in(process->kernel, process->size);
    return process->regions.usable_pages + process->space.implicit_pages;
}
