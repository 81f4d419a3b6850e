#include "model/os/memory/census.h"

#include "model/os/base/kernel.h"
#include "model/os/memory/mapping.h"

#include <stdlib.h>

static bool is_dirty(struct page *page)
{
    page_gather(page, 0);
    return page->dirty;
}

void census_region(struct process *process, const struct region *region,
                   struct region_status *status)
{
    struct kernel *kernel = process->kernel;
    size_t count;
    struct map_slot *slots =
        map_range(&process->space.mappings, region->first, region->end, &count);

    for (size_t i = 0; i < count; i++) {
        struct page *page = ((struct mapping *)slots[i].value)->page;

        if (page == &kernel->pages.zero)
            continue;
        if (page->state == PAGE_RESIDENT) {
            status->resident += kernel->page_size;
            status->dirty += is_dirty(page) ? kernel->page_size : 0;
        } else if (page->block != NO_BLOCK) {
            status->swapped += kernel->page_size;
        }
    }
    free(slots);
}

void census_memory(struct kernel *kernel, struct memory_status *status)
{
    uint64_t size = kernel->page_size;

    status->total = kernel->frames.count * size;
    status->page_tables = kernel->tables.bytes_in_use;
    for (frame_t frame = 0; frame < kernel->frames.ever_filled; frame++) {
        struct page *page = kernel->frames.all[frame].page;

        if (!page || (page->state == PAGE_POOLED && !page->cached))
            continue;

        const struct mapping *mapping = TAILQ_FIRST(&page->mappings);

        *(page->cached ? &status->cached : &status->anonymous) += size;
        status->shared += page->backing->shared && !page->backing->on_disk ? size : 0;
        status->huge += mapping && mapping->huge ? size : 0;
        status->dirty += is_dirty(page) ? size : 0;
        status->writeback += page->transfer && page->state != PAGE_READING ? size : 0;
        status->pinned += page->pins > 0 ? size : 0;
    }
}
