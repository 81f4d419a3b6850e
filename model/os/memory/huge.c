#include "model/os/memory/huge.h"

#include "model/os/base/kernel.h"

#define HUGE_LEVEL 1U

page_t huge_span(const struct kernel *kernel)
{
    return (page_t)1 << kernel->tables.mode->index_bits;
}

struct mapping *huge_member(const struct mapping *mapping, page_t i)
{
    page_t span = huge_span(mapping->process->kernel);

    return mapping_find(mapping->process, mapping->number / span * span + i);
}

static bool can_be_huge(struct process *process, const struct region *region, page_t first,
                        uint64_t room)
{
    struct kernel *kernel = process->kernel;
    page_t span = huge_span(kernel);

    if (kernel->tables.mode->levels <= HUGE_LEVEL || kernel->tables.leaf_level > 0 ||
        region->backing != kernel->backings.anonymous || first < region->first ||
        first + span > region->end || span > min_u64(frames_free(kernel), room))
        return false;
    for (page_t i = 0; i < span; i++) {
        if (mapping_find(process, first + i))
            return false;
    }
    return true;
}

struct mapping *huge_map(struct process *process, const struct region *region, page_t number,
                         uint64_t room)
{
    struct kernel *kernel = process->kernel;
    page_t span = huge_span(kernel), first = number / span * span;
    frame_t frame = can_be_huge(process, region, first, room)
                        ? frames_take_run(kernel, (frame_t)span)
                        : NO_FRAME;

    if (frame == NO_FRAME) {
        kernel->counters->huge_fallbacks++;
        return NULL;
    }

    paddr_t address = frame_address(kernel, frame);
    paddr_t entry = page_table_walk(kernel, &process->space.table, first, HUGE_LEVEL);
    bool was_pointer = context_read_pte(process, entry) != 0;

    ram_zero(kernel->ram, address, span << kernel->page_shift);
    kernel_wrote(kernel, address, span << kernel->page_shift);
    kernel_spend_on_bytes(kernel, OS_FAULT, span << kernel->page_shift);
    context_write_pte(process, entry,
                      pte_leaf(&kernel->tables.format, address, region->permissions, HUGE_LEVEL));
    if (was_pointer)
        context_fence_space(process);

    for (frame_t i = 0; i < span; i++) {
        struct page *page = page_create(kernel, region->backing, 0);

        page_occupy(kernel, page, frame + i, PAGE_RESIDENT);
        mapping_set_present(mapping_create((struct mapping){.process = process,
                                                            .number = first + i,
                                                            .page = page,
                                                            .entry = entry,
                                                            .permissions = region->permissions,
                                                            .huge = true}),
                            true);
    }
    kernel->counters->huge_pages++;
    kernel->counters->zero_fills += span;
    return mapping_find(process, number);
}

void huge_split(struct mapping *mapping, bool counted)
{
    struct process *process = mapping->process;
    struct kernel *kernel = process->kernel;
    const struct pte_format *format = &kernel->tables.format;
    paddr_t entry = mapping->entry, table = page_table_add(kernel, &process->space.table);
    pte_t marks = context_read_pte(process, entry) & (format->accessed | format->dirty);

    for (page_t i = 0; i < huge_span(kernel); i++) {
        struct mapping *member = huge_member(mapping, i);
        paddr_t address = frame_address(kernel, member->page->frame);

        member->huge = false;
        member->entry = page_table_slot(kernel, table, member->number, 0);
        table_write(kernel, member->entry,
                    pte_leaf(format, address, member->permissions, 0) | marks);
    }
    table_write(kernel, entry, pte_pointer(format, table));
    context_fence_page(process, mapping->number);
    kernel->counters->huge_splits += counted;
}
