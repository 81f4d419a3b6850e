#include "model/os/memory/frame.h"

#include "model/base/allocate.h"
#include "model/os/base/kernel.h"

#include <stdlib.h>

void frames_init(struct kernel *kernel)
{
    struct frame_table *frames = &kernel->frames;

    frames->count = (frame_t)kernel->config->paging.frames;
    frames->all = allocate(frames->count + 1, sizeof *frames->all);
    bitmap_grow(&frames->filled, frames->count);
    TAILQ_INIT(&frames->pool);
    TAILQ_INIT(&frames->waiters);
}

void frames_destroy(struct kernel *kernel)
{
    free(kernel->frames.all);
    bitmap_destroy(&kernel->frames.filled);
}

uint64_t frames_free(const struct kernel *kernel)
{
    return bitmap_free_count(&kernel->frames.filled) + kernel->frames.pooled;
}

uint64_t frames_in_use(const struct kernel *kernel)
{
    return kernel->frames.count - frames_free(kernel);
}

paddr_t frame_address(const struct kernel *kernel, frame_t frame)
{
    return (paddr_t)frame << kernel->page_shift;
}

uint8_t *frame_bytes(const struct kernel *kernel, frame_t frame)
{
    return ram_at(kernel->ram, frame_address(kernel, frame));
}

void frames_take_at(struct kernel *kernel, frame_t first, frame_t count)
{
    for (frame_t i = 0; i < count; i++)
        bitmap_take(&kernel->frames.filled, first + i);
    kernel->frames.ever_filled = (frame_t)max_u64(kernel->frames.ever_filled, first + count);
    raise_peak(&kernel->counters->peak_frames, frames_in_use(kernel));
}

frame_t frames_take_run(struct kernel *kernel, frame_t count)
{
    frame_t first = bitmap_find(&kernel->frames.filled, 0, count, count);

    if (first == BITMAP_NONE)
        return NO_FRAME;
    frames_take_at(kernel, first, count);
    return first;
}

frame_t frame_take(struct kernel *kernel)
{
    frame_t frame = frames_take_run(kernel, 1);

    if (frame == NO_FRAME) {
        struct page *oldest = TAILQ_FIRST(&kernel->frames.pool);

        pool_remove(kernel, oldest);
        frame = page_vacate(kernel, oldest);
        page_collect(kernel, oldest);
    }
    return frame;
}

void frame_release(struct kernel *kernel, frame_t frame)
{
    bitmap_release(&kernel->frames.filled, frame);
    frames_changed(kernel);
}

void pool_add(struct kernel *kernel, struct page *page)
{
    page_set_state(kernel, page, PAGE_POOLED);
    TAILQ_INSERT_TAIL(&kernel->frames.pool, page, pool_link);
    kernel->frames.pooled++;
    frames_changed(kernel);
}

void pool_remove(struct kernel *kernel, struct page *page)
{
    TAILQ_REMOVE(&kernel->frames.pool, page, pool_link);
    kernel->frames.pooled--;
    page_set_state(kernel, page, PAGE_RESIDENT);
    raise_peak(&kernel->counters->peak_frames, frames_in_use(kernel));
}

void frames_changed(struct kernel *kernel)
{
    kernel->daemon.stuck = false;
    scheduler_wake_all(&kernel->frames.waiters);
}
