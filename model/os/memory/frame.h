/* The frame table. Frame f is at physical address f x page size.
 * A free frame is empty, or in the pool: there it still holds a page that can be taken back. */
#pragma once

#include "model/base/bitmap.h"
#include "model/os/process/wait_queue.h"

struct kernel;

struct frame {
    struct page *page;     /* NULL if empty, or only reserved */
    struct frame_set *set; /* whose policy may choose it; NULL if none may */
};

struct frame_table {
    struct frame *all; /* and one more, for the zero page */
    frame_t count;
    struct bitmap filled;
    frame_t ever_filled;     /* no frame at or above this has been used */
    TAILQ_HEAD(, page) pool; /* oldest first */
    uint64_t pooled;
    struct wait_queue waiters;
    frame_t block_hand; /* where the search for a spare swap block goes on */
};

void frames_init(struct kernel *kernel);
void frames_destroy(struct kernel *kernel);

uint64_t frames_free(const struct kernel *kernel);
uint64_t frames_in_use(const struct kernel *kernel);
paddr_t frame_address(const struct kernel *kernel, frame_t frame);
uint8_t *frame_bytes(const struct kernel *kernel, frame_t frame);

/* The lowest empty frame, or else the oldest in the pool. One must be free. */
frame_t frame_take(struct kernel *kernel);
/* The first of `count` empty neighbours, aligned to their size; or NO_FRAME. */
frame_t frames_take_run(struct kernel *kernel, frame_t count);
/* These frames must be empty. */
void frames_take_at(struct kernel *kernel, frame_t first, frame_t count);
void frame_release(struct kernel *kernel, frame_t frame);

/* The page must be clean, unmapped and held by no policy. */
void pool_add(struct kernel *kernel, struct page *page);
void pool_remove(struct kernel *kernel, struct page *page);

/* A frame became free or evictable, so those who wait for one should look again. */
void frames_changed(struct kernel *kernel);
