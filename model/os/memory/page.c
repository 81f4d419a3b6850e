#include "model/os/memory/page.h"

#include "model/base/allocate.h"
#include "model/os/base/kernel.h"
#include "model/os/memory/mapping.h"
#include "model/os/memory/transfer.h"

#include <stdlib.h>

void page_init(struct page *page, struct backing *backing, uint64_t index)
{
    *page = (struct page){.frame = NO_FRAME, .block = NO_BLOCK, .backing = backing, .index = index};
    TAILQ_INIT(&page->mappings);
    TAILQ_INIT(&page->waiters);
}

/* A pin that is never released keeps the zero page from the policy and from being freed. */
void pages_init(struct kernel *kernel)
{
    struct page *zero = &kernel->pages.zero;

    page_init(zero, kernel->backings.anonymous, 0);
    zero->state = PAGE_RESIDENT;
    zero->frame = kernel->frames.count;
    zero->pins = 1;
    zero->cached = true;
}

struct page *page_create(struct kernel *kernel, struct backing *backing, uint64_t index)
{
    struct page *page = allocate(1, sizeof *page);

    page_init(page, backing, index);
    page->id = kernel->pages.created++;
    kernel->pages.live++;
    return page;
}

struct page *page_of(struct kernel *kernel, struct backing *backing, uint64_t index)
{
    if (backing == kernel->backings.anonymous)
        return &kernel->pages.zero;
    if (!backing->cached)
        return page_create(kernel, backing, index);

    struct page *page = map_get(&backing->pages, index);

    if (!page) {
        page = page_create(kernel, backing, index);
        page->cached = true;
        map_put(&backing->pages, index, page);
    }
    return page;
}

static void destroy(struct kernel *kernel, struct page *page)
{
    if (page->state == PAGE_POOLED)
        pool_remove(kernel, page);
    if (page->frame != NO_FRAME)
        frame_release(kernel, page_vacate(kernel, page));
    if (page->block != NO_BLOCK) {
        swap_release(kernel, page->block, 1);
        frames_changed(kernel);
    }
    if (page->cached)
        map_remove(&page->backing->pages, page->index);
    kernel->pages.live--;
    free(page);
}

void page_collect(struct kernel *kernel, struct page *page)
{
    if (page->mapping_count > 0 || page->pins > 0)
        return;

    /* Shared memory keeps its stores for whoever maps it next. */
    if (page->cached && page->backing->shared &&
        (page->state != PAGE_OUT || page->block != NO_BLOCK))
        return;

    frame_set_withhold(kernel, page);
    page_judge_prefetch(kernel, page, false);
    if (page->transfer) {
        /* The disk still has the frame and the block. Its finishing brings us back here. */
        page->dirty = false;
        if (page->state == PAGE_RESIDENT)
            page_set_state(kernel, page, PAGE_LEAVING);
    } else if (!page->cached || page->state == PAGE_OUT) {
        destroy(kernel, page);
    } else if (page->state == PAGE_RESIDENT) {
        pool_add(kernel, page); /* a file's page, which the next process may want */
    }
}

static void forget_pages_of(struct kernel *kernel, struct backing *backing)
{
    MAP_FOREACH (slot, &backing->pages) {
        struct page *page = slot->value;

        page->cached = false;
        page_collect(kernel, page);
    }
    map_clear(&backing->pages);
}

void pages_forget_cached(struct kernel *kernel, bool all)
{
    struct backing *backing;

    while ((backing = backings_next_unused(&kernel->backings)))
        forget_pages_of(kernel, backing);
    if (!all)
        return;
    SLIST_FOREACH(backing, &kernel->backings.all, link)
    forget_pages_of(kernel, backing);
}

void page_set_state(struct kernel *kernel, struct page *page, enum page_state state)
{
    kernel->pages.leaving -= page->state == PAGE_LEAVING;
    page->state = state;
    kernel->pages.leaving += page->state == PAGE_LEAVING;
}

void page_occupy(struct kernel *kernel, struct page *page, frame_t frame, enum page_state state)
{
    kernel->frames.all[frame].page = page;
    page->frame = frame;
    page->referenced = page->dirty = false;
    page_set_state(kernel, page, state);
}

frame_t page_vacate(struct kernel *kernel, struct page *page)
{
    frame_t frame = page->frame;

    kernel->frames.all[frame].page = NULL;
    page->frame = NO_FRAME;
    page_set_state(kernel, page, PAGE_OUT);
    return frame;
}

void page_pin(struct kernel *kernel, struct page *page)
{
    frame_set_withhold(kernel, page);
    page->pins++;
}

void page_unpin(struct kernel *kernel, struct page *page)
{
    page->pins--;
    frame_set_offer(kernel, page);
    page_collect(kernel, page);
}

void page_wait(struct process *process, struct page *page)
{
    transfer_hurry(page->transfer);
    scheduler_block(process, PROCESS_PAGING, &page->waiters);
}

void page_gather(struct page *page, pte_t clear)
{
    struct mapping *mapping;

    TAILQ_FOREACH (mapping, &page->mappings, link)
        mapping_gather(mapping, clear);
}

void page_judge_prefetch(struct kernel *kernel, struct page *page, bool used)
{
    if (page->prefetch && page->prefetch >= kernel->pages.first_counted_prefetch)
        ++*(used ? &kernel->counters->prefetches_used : &kernel->counters->prefetches_wasted);
    page->prefetch = 0;
}

void page_announce_eviction(struct kernel *kernel, const struct page *page)
{
    const struct mapping *mapping = TAILQ_FIRST(&page->mappings);
    struct process *faulting = kernel->scheduler.running;

    kernel->counters->evictions++;
    kernel->counters->dirty_evictions += page->dirty;
    kernel->victim_page = mapping ? mapping->number : NO_PAGE;
    if (faulting && faulting->fault.pending && faulting->fault.victim == NO_PAGE)
        faulting->fault.victim = kernel->victim_page;
    if (observed(kernel->observers, EVENT_EVICTION))
        notify(kernel->observers,
               &(struct event){.kind = EVENT_EVICTION,
                               .eviction = {mapping ? mapping->process->result.name : NULL,
                                            kernel->victim_page, page->frame, page->dirty}});
}

struct process *page_owner(const struct page *page)
{
    return TAILQ_EMPTY(&page->mappings) ? NULL : TAILQ_FIRST(&page->mappings)->process;
}
