#include "model/os/eviction/policy_view.h"

#include "model/os/base/kernel.h"
#include "model/os/eviction/page_out.h"
#include "model/os/memory/mapping.h"

static struct kernel *kernel_of(const struct frames *view)
{
    return CONTAINER_OF(view, struct frame_set, view)->kernel;
}

static bool holds(const struct frames *view, frame_t frame)
{
    return frame < view->count &&
           kernel_of(view)->frames.all[frame].set == CONTAINER_OF(view, struct frame_set, view);
}

/* A plug-in may ask about any number. One that it does not hold reads as unused and clean. */
static struct page *page_in(const struct frames *view, frame_t frame)
{
    return holds(view, frame) ? kernel_of(view)->frames.all[frame].page : NULL;
}

static struct page *look_at(struct frames *view, frame_t frame, pte_t clear)
{
    struct kernel *kernel = kernel_of(view);
    struct page *page = page_in(view, frame);
    cycles_t work = work_begin(kernel);

    if (page)
        page_gather(page, clear);
    work_end(kernel, work, OS_POLICY);
    return page;
}

static bool accessed(struct frames *view, frame_t frame, bool clear)
{
    struct page *page = look_at(view, frame, clear ? kernel_of(view)->tables.format.accessed : 0);
    bool referenced = page && page->referenced;

    if (page && clear)
        page->referenced = false;
    if (page)
        frame_set_announce(kernel_of(view), clear ? POLICY_CLEARED_A : POLICY_READ_A, view, frame,
                           referenced);
    return referenced;
}

static bool dirty(struct frames *view, frame_t frame)
{
    struct page *page = look_at(view, frame, 0);

    if (page)
        frame_set_announce(kernel_of(view), POLICY_READ_D, view, frame, page->dirty);
    return page && page->dirty;
}

static bool dirty_unseen(const struct frames *view, frame_t frame)
{
    struct kernel *kernel = kernel_of(view);
    struct page *page = page_in(view, frame);
    cycles_t work = kernel->work;

    if (page)
        page_gather(page, 0);
    kernel->work = work;
    return page && page->dirty;
}

static bool clean(struct frames *view, frame_t frame)
{
    struct kernel *kernel = kernel_of(view);
    struct page *page = page_in(view, frame);
    struct write_batch batch = write_batch(kernel);
    cycles_t work = work_begin(kernel);
    bool started = page && page_clean(page, &batch);

    write_batch_finish(&batch);
    work_end(kernel, work, OS_POLICY);
    return started;
}

static uint64_t page_id(const struct frames *view, frame_t frame)
{
    struct page *page = page_in(view, frame);

    return page ? page->id : UINT64_MAX;
}

/* Exact for one process. Several are taken to advance side by side from when each began. */
static uint64_t next_use(const struct frames *view, frame_t frame)
{
    struct page *page = page_in(view, frame);
    struct mapping *mapping;
    uint64_t nearest = NEVER;

    if (!page)
        return NEVER_USED_AGAIN;
    TAILQ_FOREACH (mapping, &page->mappings, link)
        nearest = min_u64(nearest, future_next_use(&mapping->process->future, mapping->number));
    return nearest == NEVER ? NEVER_USED_AGAIN : nearest;
}

/* Whatever brought the page in, no access follows unless a fault is about to restart. */
static bool prefetched(const struct frames *view, frame_t frame)
{
    struct page *page = page_in(view, frame);
    const struct process *running = kernel_of(view)->scheduler.running;

    if (!page || !running || !running->fault.pending)
        return true;

    const struct mapping *mapping =
        mapping_find(running, running->fault.va >> kernel_of(view)->page_shift);

    return !mapping || mapping->page != page;
}

static uint64_t owner_time(const struct frames *view, frame_t frame)
{
    struct page *page = page_in(view, frame);
    const struct process *owner = page ? page_owner(page) : NULL;

    return owner ? owner->references : *view->now;
}

struct frames policy_view(struct kernel *kernel)
{
    return (struct frames){
        .count = kernel->frames.count,
        .now = &kernel->references,
        .seed = kernel->config->seed,
        .holds = holds,
        .accessed = accessed,
        .dirty = dirty,
        .clean = clean,
        .page_id = page_id,
        .next_use = next_use,
        .dirty_unseen = dirty_unseen,
        .prefetched = prefetched,
        .owner_time = owner_time,
    };
}
