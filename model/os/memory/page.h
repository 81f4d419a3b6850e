/* A page: one page of bytes, wherever they are now, with the list of all that map it.
 *
 *              read                  evicted dirty
 *     OUT --> READING --> RESIDENT -----------------> LEAVING
 *      ^                   |    ^                        | written
 *      |     evicted clean v    | reclaimed              v
 *      +------------------ POOLED <----------------------+
 *
 * A page skips READING if it needs no read, and POOLED if it may not be reclaimed. */
#pragma once

#include "model/os/base/backing.h"
#include "model/os/process/wait_queue.h"

struct kernel;

enum page_state { PAGE_OUT, PAGE_READING, PAGE_RESIDENT, PAGE_LEAVING, PAGE_POOLED };

struct page {
    enum page_state state;
    frame_t frame;           /* NO_FRAME when out */
    block_t block;           /* its copy in swap, kept while it is clean; or NO_BLOCK */
    struct backing *backing; /* its bytes, until it has a block */
    uint64_t index;
    uint64_t id;
    bool cached; /* others can find it in its backing */

    /* Gathered from the A and D bits of its mappings, which may know more. */
    bool referenced, dirty;
    uint64_t prefetch; /* if read ahead and not yet seen in use: which prefetch it was; else 0 */

    TAILQ_HEAD(, mapping) mappings; /* oldest first */
    unsigned mapping_count;
    unsigned pins;             /* it stays in its frame while it has any */
    bool batched;              /* about to be written */
    struct transfer *transfer; /* a read or write in flight */
    struct process *heir;      /* gets the frame when the page has left */
    struct wait_queue waiters; /* for the transfer */
    TAILQ_ENTRY(page) pool_link;
};

struct pages {
    struct page zero; /* read-only, for all anonymous memory that is yet to be written */
    uint64_t created, live;
    uint64_t leaving, promised; /* pages in PAGE_LEAVING, and those of them with an heir */
    uint64_t prefetches, first_counted_prefetch;
};

void pages_init(struct kernel *kernel);
/* Forgets the pages of shared memory that no region maps, or with `all` every cached page. */
void pages_forget_cached(struct kernel *kernel, bool all);

void page_init(struct page *page, struct backing *backing, uint64_t index);
/* A new page of the caller's own. It is out. */
struct page *page_create(struct kernel *kernel, struct backing *backing, uint64_t index);
/* The page that a new mapping of the backing starts with. */
struct page *page_of(struct kernel *kernel, struct backing *backing, uint64_t index);
/* Call when a page loses a mapping, pin, transfer or frame. Frees it if nothing needs it now. */
void page_collect(struct kernel *kernel, struct page *page);

void page_set_state(struct kernel *kernel, struct page *page, enum page_state state);
void page_occupy(struct kernel *kernel, struct page *page, frame_t frame, enum page_state state);
/* The page is out. Returns its frame, which is now the caller's. */
frame_t page_vacate(struct kernel *kernel, struct page *page);

/* Counts its eviction and tells the observers, while it still has its frame. */
void page_announce_eviction(struct kernel *kernel, const struct page *page);

void page_pin(struct kernel *kernel, struct page *page);
void page_unpin(struct kernel *kernel, struct page *page);
/* Blocks the process until the page's transfer ends, and makes that urgent. */
void page_wait(struct process *process, struct page *page);

/* Brings `referenced` and `dirty` up to date, and clears these PTE bits in every mapping. */
void page_gather(struct page *page, pte_t clear);
/* Counts a prefetch as used or wasted, once. */
void page_judge_prefetch(struct kernel *kernel, struct page *page, bool used);

/* Whether its bytes come from the disk, rather than being zeros. */
static inline bool page_is_on_disk(const struct page *page)
{
    return page->block != NO_BLOCK || page->backing->on_disk;
}

/* The process that its frame is charged to, or NULL. */
struct process *page_owner(const struct page *page);
