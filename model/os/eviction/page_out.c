#include "model/os/eviction/page_out.h"

#include "model/base/allocate.h"
#include "model/os/base/kernel.h"
#include "model/os/eviction/allocation.h"
#include "model/os/eviction/reserve.h"

#include <stdlib.h>

/* Every PTE that is not valid holds the block. */
static void set_block(struct page *page, block_t block)
{
    struct mapping *mapping;

    page->block = block;
    TAILQ_FOREACH (mapping, &page->mappings, link) {
        if (!mapping->present)
            mapping_withdraw(mapping);
    }
}

/* When swap is full, a page that is in memory anyway can do without its copy. */
static block_t take_block_from_resident(struct kernel *kernel)
{
    struct frame_table *frames = &kernel->frames;

    for (frame_t tried = 0; tried < frames->ever_filled && kernel->swap.limit > 0; tried++) {
        struct page *page = frames->all[frames->block_hand].page;

        frames->block_hand = (frames->block_hand + 1) % frames->ever_filled;
        if (page && page->state == PAGE_RESIDENT && page->block != NO_BLOCK && !page->transfer &&
            !page->batched) {
            block_t block = page->block;

            set_block(page, NO_BLOCK);
            page->dirty = true;
            return block;
        }
    }
    return NO_BLOCK;
}

static bool find_block(struct kernel *kernel, struct page *page, bool at_any_cost)
{
    if (page->block != NO_BLOCK)
        return true;

    block_t block = swap_allocate(kernel, 1);

    if (block == NO_BLOCK && at_any_cost)
        block = take_block_from_resident(kernel);
    if (block != NO_BLOCK)
        set_block(page, block);
    return block != NO_BLOCK;
}

/* Trades the pages' blocks for a run. If swap has no such run, they get single blocks back. */
static void move_blocks_together(struct write_batch *batch)
{
    struct kernel *kernel = batch->kernel;

    for (size_t i = 0; i < batch->count; i++)
        swap_release(kernel, batch->pages[i]->block, 1);

    block_t first = swap_allocate(kernel, batch->count);

    for (block_t i = 0; i < batch->count; i++)
        set_block(batch->pages[i], first != NO_BLOCK ? first + i : swap_allocate(kernel, 1));
}

static void send(struct write_batch *batch)
{
    if (batch->count > 1)
        move_blocks_together(batch);
    for (size_t i = 0; i < batch->count; i++)
        batch->pages[i]->batched = false;
    transfer_write(batch->kernel, batch->pages, batch->count, batch->urgency);
    batch->count = 0;
}

static void add(struct write_batch *batch, struct page *page)
{
    batch->pages = make_room(batch->pages, batch->count, &batch->capacity, sizeof(struct page *));
    batch->pages[batch->count++] = page;
    page->batched = true;
    if (batch->count == batch->limit)
        send(batch);
}

struct write_batch write_batch(struct kernel *kernel)
{
    return (struct write_batch){.kernel = kernel,
                                .limit = max_u64(kernel->config->paging.cluster, 1)};
}

void write_batch_add_neighbours(struct write_batch *batch)
{
    const struct mapping *last =
        batch->count ? TAILQ_FIRST(&batch->pages[batch->count - 1]->mappings) : NULL;

    for (page_t distance = 1; last && batch->count > 0; distance++) {
        struct mapping *next = mapping_find(last->process, last->number + distance);

        if (!next || !page_clean(next->page, batch))
            break;
    }
}

void write_batch_finish(struct write_batch *batch)
{
    if (!batch->pages)
        return;
    send(batch);
    free(batch->pages);
}

static bool is_held(const struct kernel *kernel, const struct page *page)
{
    return page->frame != NO_FRAME && kernel->frames.all[page->frame].set;
}

bool page_clean(struct page *page, struct write_batch *batch)
{
    if (!is_held(batch->kernel, page) || page->transfer || page->batched)
        return false;
    page_gather(page, 0);
    if (!page->dirty || !find_block(batch->kernel, page, false))
        return false;
    add(batch, page);
    return true;
}

static void give_up_frame(struct kernel *kernel, struct page *page)
{
    if (page->heir)
        reserve_inherit(page);
    else if (kernel->config->paging.reclaim)
        pool_add(kernel, page);
    else
        frame_release(kernel, page_vacate(kernel, page));
}

void page_written(struct kernel *kernel, struct page *page)
{
    /* It was being cleaned, was stored to, and then was evicted: the disk has the older bytes. */
    if (page->dirty)
        transfer_write(kernel, &page, 1, page->heir ? FOR_ALL_PAGES : IN_BACKGROUND);
    else
        give_up_frame(kernel, page);
}

bool page_evict(struct page *page, struct process *heir, struct write_batch *batch)
{
    struct kernel *kernel = batch->kernel;
    struct mapping *mapping;

    page_gather(page, 0);
    if (page->dirty && !find_block(kernel, page, true))
        return false;

    page_announce_eviction(kernel, page);
    frame_set_withhold(kernel, page);
    TAILQ_FOREACH (mapping, &page->mappings, link)
        mapping_withdraw(mapping);
    page_judge_prefetch(kernel, page, false);
    page_set_state(kernel, page, PAGE_LEAVING);
    if (heir)
        reserve_promise(page, heir);
    if (page->dirty && batch->may_wait && kernel_is_quiet(kernel))
        transfer_write_in_place(kernel, page);

    if (page->transfer) {
        if (heir)
            transfer_hurry(page->transfer);
    } else if (page->dirty) {
        add(batch, page);
    } else {
        give_up_frame(kernel, page);
        page_collect(kernel, page);
    }
    return true;
}

static struct page *any_clean_page(struct kernel *kernel)
{
    for (frame_t frame = 0; frame < kernel->frames.ever_filled; frame++) {
        struct page *page = kernel->frames.all[frame].page;

        if (!kernel->frames.all[frame].set)
            continue;
        page_gather(page, 0);
        if (!page->dirty)
            return page;
    }
    return NULL;
}

enum eviction evict_one(struct process *needy, struct process *heir, struct write_batch *batch)
{
    struct page *victim = allocation_victim(batch->kernel, needy);

    if (!victim)
        return NO_VICTIM;
    if (page_evict(victim, heir, batch))
        return EVICTED;
    victim = any_clean_page(batch->kernel);
    return victim && page_evict(victim, heir, batch) ? EVICTED : NO_SWAP;
}
