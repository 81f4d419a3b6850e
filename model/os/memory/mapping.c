#include "model/os/memory/mapping.h"

#include "model/base/allocate.h"
#include "model/os/base/kernel.h"
#include "model/os/memory/huge.h"

#include <inttypes.h>
#include <stdlib.h>

struct mapping *mapping_find(const struct process *process, page_t number)
{
    return map_get(&process->space.mappings, number);
}

static void attach(struct mapping *mapping, struct page *page)
{
    mapping->page = page;
    TAILQ_INSERT_TAIL(&page->mappings, mapping, link);
    page->mapping_count++;
    if (page->block != NO_BLOCK)
        mapping_withdraw(mapping);
    frame_set_offer(mapping->process->kernel, page);
}

static void detach(struct mapping *mapping)
{
    struct kernel *kernel = mapping->process->kernel;
    struct page *page = mapping->page;

    TAILQ_REMOVE(&page->mappings, mapping, link);
    page->mapping_count--;
    frame_set_offer(kernel, page);
    page_collect(kernel, page);
}

struct mapping *mapping_create(struct mapping model)
{
    struct process *process = model.process;
    struct kernel *kernel = process->kernel;
    struct mapping *mapping = allocate(1, sizeof *mapping);

    *mapping = (struct mapping){
        .process = process,
        .number = model.number,
        .entry = model.huge ? model.entry
                            : page_table_walk(kernel, &process->space.table, model.number,
                                              kernel->tables.leaf_level),
        .permissions = model.permissions,
        .shared = model.shared,
        .implicit = model.implicit,
        .huge = model.huge,
    };
    map_put(&process->space.mappings, mapping->number, mapping);
    attach(mapping, model.page);
    if (mapping->implicit) {
        process->space.implicit_pages++;
        kernel->upcalls->space_resized(process);
    }
    return mapping;
}

struct mapping *mapping_get(struct process *process, const struct region *region, page_t number)
{
    struct mapping *mapping = mapping_find(process, number);

    if (mapping)
        return mapping;
    return mapping_create((struct mapping){
        .process = process,
        .number = number,
        .page = page_of(process->kernel, region->backing, region_index(region, number)),
        .permissions = region->permissions,
        .shared = region->shared,
        .implicit = region->implicit,
    });
}

void mapping_abandon(struct mapping *mapping)
{
    struct process *process = mapping->process;

    mapping_set_present(mapping, false);
    process->space.implicit_pages -= mapping->implicit;
    process->residency.working_set -= mapping->in_working_set;
    detach(mapping);
    free(mapping);
}

static void clear_pte(struct mapping *mapping, block_t block)
{
    struct process *process = mapping->process;

    if (mapping->huge)
        huge_split(mapping, true);
    mapping_gather(mapping, 0);
    context_write_pte(process, mapping->entry, pte_absent(&process->kernel->tables.format, block));
    if (mapping->present)
        context_fence_page(process, mapping->number);
    mapping_set_present(mapping, false);
}

void mapping_destroy(struct mapping *mapping)
{
    clear_pte(mapping, NO_BLOCK);
    map_remove(&mapping->process->space.mappings, mapping->number);
    mapping_abandon(mapping);
}

void mapping_repoint(struct mapping *mapping, struct page *page)
{
    clear_pte(mapping, NO_BLOCK);
    detach(mapping);
    attach(mapping, page);
}

void mapping_withdraw(struct mapping *mapping)
{
    clear_pte(mapping, mapping->page->block);
}

void mapping_install(struct mapping *mapping, pte_t marks)
{
    struct process *process = mapping->process;
    struct kernel *kernel = process->kernel;
    const struct pte_format *format = &kernel->tables.format;
    unsigned permissions = mapping->permissions;

    if (!permissions) {
        mapping_withdraw(mapping);
        return;
    }
    /* Write-only is readable in the hardware, and must stay so without its W. */
    if ((permissions & MAY_WRITE) && mapping_copies_on_write(mapping))
        permissions = (permissions & ~(unsigned)MAY_WRITE) | MAY_READ;

    pte_t old = mapping_gather(mapping, 0), pte = old;

    if (!mapping->huge)
        pte = (old & (format->accessed | format->dirty)) |
              pte_leaf(format, frame_address(kernel, mapping->page->frame), permissions,
                       kernel->tables.leaf_level);
    if ((pte | marks) == old)
        return;
    context_write_pte(process, mapping->entry, pte | marks);
    if (mapping->present)
        context_fence_page(process, mapping->number);
    mapping_set_present(mapping, true);
}

static void take_marks(struct mapping *mapping, pte_t pte)
{
    struct kernel *kernel = mapping->process->kernel;

    if (pte & kernel->tables.format.accessed) {
        mapping->page->referenced = mapping->used = true;
        if (mapping->page->prefetch)
            page_judge_prefetch(kernel, mapping->page, true);
    }
    if (pte & kernel->tables.format.dirty)
        mapping->page->dirty = true;
}

pte_t mapping_gather(struct mapping *mapping, pte_t clear)
{
    struct process *process = mapping->process;
    const struct pte_format *format = &process->kernel->tables.format;

    if (!mapping->present)
        return 0;

    pte_t pte = context_read_pte(process, mapping->entry);

    if (mapping->huge) {
        /* One pair of bits speaks for every page in it. Clearing them saves telling each again. */
        clear = format->accessed | format->dirty;
        for (page_t i = 0; (pte & clear) && i < huge_span(process->kernel); i++)
            take_marks(huge_member(mapping, i), pte);
    } else {
        take_marks(mapping, pte);
    }
    if (pte & clear) {
        context_write_pte(process, mapping->entry, pte & ~clear);
        context_fence_page(process, mapping->number);
    }
    return pte & ~clear;
}

block_t mapping_block(struct mapping *mapping)
{
    struct process *process = mapping->process;
    pte_t pte = context_read_pte(process, mapping->entry);
    block_t block = pte_block(&process->kernel->tables.format, pte);

    if (block == mapping->page->block)
        return block;
    fail_check(process->kernel->error,
               "the PTE of page %" PRIu64 " of %s is 0x%" PRIx64 " and has lost its disk block: "
               "the MMU wrote to an invalid entry",
               mapping->number, process->result.name, pte);
    return mapping->page->block;
}

void mapping_set_present(struct mapping *mapping, bool present)
{
    struct process *process = mapping->process;

    if (mapping->page != &process->kernel->pages.zero) {
        process->space.present -= mapping->present;
        process->space.present += present;
        raise_peak(&process->result.peak_frames, process->space.present);
    }
    mapping->present = present;
}
