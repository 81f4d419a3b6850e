#include "model/os/pager/prefetch.h"

#include "model/base/allocate.h"
#include "model/os/base/kernel.h"
#include "model/os/eviction/allocation.h"
#include "model/os/eviction/reserve.h"
#include "model/os/memory/transfer.h"

#include <stdlib.h>

/* madvise sequential doubles --prefetch, and reads at least this far. */
#define SEQUENTIAL_PAGES 8U

struct reading_list {
    struct mapping **mappings;
    size_t count, capacity;
};

static bool needs_reading(const struct process *process, const struct region *region, page_t number)
{
    const struct mapping *mapping = mapping_find(process, number);
    const struct page *page =
        mapping ? mapping->page : map_get(&region->backing->pages, region_index(region, number));

    return page ? page->state == PAGE_OUT && page_is_on_disk(page) : region->backing->on_disk;
}

/* One past the last page to read ahead. The window takes at most half of the frames in reach. */
static page_t window_end(const struct mapping *mapping, const struct region *region)
{
    const struct process *process = mapping->process;
    uint64_t ahead = process->kernel->config->paging.prefetch;

    if (region->advice == ADVICE_SEQUENTIAL)
        ahead = max_u64(2 * ahead, SEQUENTIAL_PAGES);
    if (ahead == 0 || region->advice == ADVICE_RANDOM)
        return mapping->number + 1;

    uint64_t reach =
        process->residency.set ? process->residency.quota : allocation_total(process->kernel);

    return min_u64(mapping->number + min_u64(1 + ahead, divide_up(reach, 2)), region->end);
}

uint64_t prefetch_window(const struct mapping *mapping, const struct region *region)
{
    page_t end = window_end(mapping, region);
    uint64_t pages = 1;

    for (page_t number = mapping->number + 1; number < end; number++)
        pages += needs_reading(mapping->process, region, number);
    return pages;
}

static void add(struct reading_list *list, struct mapping *mapping, frame_t frame)
{
    page_occupy(mapping->process->kernel, mapping->page, frame, PAGE_READING);
    list->mappings =
        make_room(list->mappings, list->count, &list->capacity, sizeof(struct mapping *));
    list->mappings[list->count++] = mapping;
}

static void add_ahead(struct reading_list *list, struct mapping *mapping, frame_t frame)
{
    struct kernel *kernel = mapping->process->kernel;

    add(list, mapping, frame);
    mapping->page->prefetch = ++kernel->pages.prefetches;
    kernel->counters->prefetches++;
}

void prefetch_read(struct mapping *mapping, const struct region *region)
{
    struct process *process = mapping->process;

    /* Most faults read one page, and a list would cost each of them an allocation. */
    if (process->fault.reserved_count == 1) {
        page_occupy(process->kernel, mapping->page, reserve_take(process), PAGE_READING);
        if (kernel_is_quiet(process->kernel))
            transfer_read_in_place(process->kernel, mapping);
        else
            transfer_read(process->kernel, &mapping, 1, FOR_FIRST_PAGE);
        return;
    }

    struct reading_list list = {0};
    page_t end = window_end(mapping, region);

    add(&list, mapping, reserve_take(process));
    for (page_t number = mapping->number + 1; number < end && process->fault.reserved_count > 0;
         number++) {
        if (needs_reading(process, region, number))
            add_ahead(&list, mapping_get(process, region, number), reserve_take(process));
    }
    transfer_read(process->kernel, list.mappings, list.count, FOR_FIRST_PAGE);
    free(list.mappings);
}

static void add_region(struct reading_list *list, struct process *process,
                       const struct region *region, page_t first, page_t end)
{
    struct kernel *kernel = process->kernel;
    uint64_t room = allocation_room(process);

    /* Untouched anonymous memory has nothing to read, however much of it there is. */
    size_t touched = 0;
    struct map_slot *slots =
        region->backing->on_disk ? NULL : map_range(&process->space.mappings, first, end, &touched);
    uint64_t candidates = slots ? touched : end - first;

    for (uint64_t i = 0; i < candidates && frames_free(kernel) > 0 && list->count < room; i++) {
        page_t number = slots ? slots[i].key : first + i;

        if (needs_reading(process, region, number)) {
            struct mapping *mapping = mapping_get(process, region, number);
            add_ahead(list, mapping, frame_take(kernel));
        }
    }
    free(slots);
}

void prefetch_range(struct process *process, page_t first, page_t end)
{
    struct reading_list list = {0};

    REGIONS_FOREACH (region, &process->regions, first, end) {
        if (region->permissions)
            add_region(&list, process, region, max_u64(first, region->first),
                       min_u64(end, region->end));
    }
    transfer_read(process->kernel, list.mappings, list.count, IN_BACKGROUND);
    free(list.mappings);
    daemon_frames_taken(process);
}
