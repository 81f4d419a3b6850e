/* Evicting and cleaning pages. Only a page that the hardware marked dirty is written. */
#pragma once

#include "model/os/memory/transfer.h"

/* Dirty pages being collected, to go to neighbouring blocks in one request. */
struct write_batch {
    struct kernel *kernel;
    enum urgency urgency;
    bool may_wait;  /* its one victim is all that a fault needs, so it may be written in place */
    uint64_t limit; /* it is sent whenever it has this many */
    struct page **pages;
    size_t count, capacity;
};

/* An empty batch for the background, of up to --cluster pages. */
struct write_batch write_batch(struct kernel *kernel);
/* Fills the batch up with dirty pages that follow its last one in their address space. */
void write_batch_add_neighbours(struct write_batch *batch);
/* Sends what remains. Call it before anything else can happen to the pages. */
void write_batch_finish(struct write_batch *batch);

/* Unmaps a page that a policy holds. Its frame goes to the heir, or with NULL becomes free: at once
 * if the page is clean, or else once it is written. False, with nothing done, if swap is full. */
bool page_evict(struct page *page, struct process *heir, struct write_batch *batch);
/* Writes a dirty page that stays mapped. False if it needs no write or cannot have one. */
bool page_clean(struct page *page, struct write_batch *batch);
/* The write of a leaving page has ended. */
void page_written(struct kernel *kernel, struct page *page);

enum eviction { EVICTED, NO_VICTIM, NO_SWAP };

/* Evicts the victim that `needy`, or with NULL the pool, is due. If swap has no room for that one,
 * any clean page will do. */
enum eviction evict_one(struct process *needy, struct process *heir, struct write_batch *batch);
