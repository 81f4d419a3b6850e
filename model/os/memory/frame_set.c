#include "model/os/memory/frame_set.h"

#include "model/base/allocate.h"
#include "model/os/base/kernel.h"

#include <inttypes.h>
#include <stdlib.h>

struct frame_set *frame_set_create(struct kernel *kernel)
{
    const struct policy_type *type = kernel->replacement.type;
    struct frame_set *set = allocate(1, sizeof *set);

    set->kernel = kernel;
    set->view = kernel->replacement.empty_view;
    set->policy.type = type;
    set->policy.settings = kernel->config->paging.policy.settings;
    if (!type->create || type->create(&set->policy, &set->view))
        return set;
    fail(kernel->error, "policy %s could not start with %" PRIu32 " frames", type->name,
         set->view.count);
    free(set);
    return NULL;
}

void frame_set_destroy(struct frame_set *set)
{
    if (set && set->kernel->replacement.type->destroy)
        set->kernel->replacement.type->destroy(&set->policy);
    free(set);
}

bool frame_sets_init(struct kernel *kernel, struct frames view)
{
    const struct config *config = kernel->config;
    struct page_replacement *replacement = &kernel->replacement;

    replacement->type = config->paging.policy.type;
    replacement->empty_view = view;
    replacement->local =
        config->processes.scope == SCOPE_LOCAL || config->processes.load.kind == LOAD_PFF;
    replacement->common = frame_set_create(kernel);
    if (!replacement->common)
        return false;

    const struct policy *policy = &replacement->common->policy;

    replacement->next_tick =
        replacement->type->tick && policy->tick_period ? policy->tick_period : NEVER;
    replacement->accessed = policy->ignores_accesses ? NULL : replacement->type->accessed;
    return true;
}

static void move_to(struct frame_set *set, struct page *page)
{
    struct kernel *kernel = set->kernel;

    frame_set_withhold(kernel, page);
    kernel->frames.all[page->frame].set = set;
    set->view.held++;
    if (kernel->replacement.type->loaded)
        kernel->replacement.type->loaded(&set->policy, &set->view, page->frame);
}

void frame_set_offer(struct kernel *kernel, struct page *page)
{
    if (page->state != PAGE_RESIDENT || page->pins > 0)
        return;

    struct process *owner = page_owner(page);
    struct frame_set *set =
        owner && owner->residency.set ? owner->residency.set : kernel->replacement.common;

    if (kernel->frames.all[page->frame].set == set)
        return;
    move_to(set, page);
    frames_changed(kernel);
}

void frame_set_renew(struct kernel *kernel, struct page *page)
{
    move_to(kernel->frames.all[page->frame].set, page);
}

void frame_set_withhold(struct kernel *kernel, struct page *page)
{
    struct frame_set *set = page->frame == NO_FRAME ? NULL : kernel->frames.all[page->frame].set;

    if (!set)
        return;
    if (kernel->replacement.type->freed)
        kernel->replacement.type->freed(&set->policy, &set->view, page->frame);
    kernel->frames.all[page->frame].set = NULL;
    set->view.held--;
}

void frame_set_cleaned(struct kernel *kernel, struct page *page)
{
    struct frame_set *set = kernel->frames.all[page->frame].set;

    if (set && kernel->replacement.type->cleaned)
        kernel->replacement.type->cleaned(&set->policy, &set->view, page->frame);
}

void frame_set_announce(const struct kernel *kernel, enum policy_act act, const struct frames *view,
                        frame_t frame, bool was_set)
{
    if (observed(kernel->observers, EVENT_POLICY))
        notify(kernel->observers,
               &(struct event){.kind = EVENT_POLICY, .policy = {act, view, frame, was_set}});
}

struct page *frame_set_choose(struct frame_set *set)
{
    struct kernel *kernel = set->kernel;
    const struct policy_type *type = kernel->replacement.type;

    if (set->view.held == 0)
        return NULL;
    frame_set_announce(kernel, POLICY_ASKED, &set->view, NO_FRAME, false);

    frame_t frame = type->choose_victim(&set->policy, &set->view);

    frame_set_announce(kernel, POLICY_CHOSE, &set->view, frame, false);
    if (frame >= kernel->frames.count)
        fail(kernel->error,
             "policy %s chose frame %" PRIu32 " as the victim at reference %" PRIu64
             ", but the frames are 0 to %" PRIu32,
             type->name, frame, kernel->references, kernel->frames.count - 1);
    else if (kernel->frames.all[frame].set != set)
        fail(kernel->error,
             "policy %s chose frame %" PRIu32 " as the victim at reference %" PRIu64
             ", but does not hold it: it is free, busy or another process's; check frame_is_held",
             type->name, frame, kernel->references);
    else
        return kernel->frames.all[frame].page;
    return NULL;
}

static void tick(struct frame_set *set)
{
    if (set)
        set->kernel->replacement.type->tick(&set->policy, &set->view);
}

void frame_sets_tick(struct kernel *kernel)
{
    struct page_replacement *replacement = &kernel->replacement;
    struct process *process;

    if (kernel->references < replacement->next_tick)
        return;
    replacement->next_tick += replacement->common->policy.tick_period;
    frame_set_announce(kernel, POLICY_TICKS, NULL, NO_FRAME, false);
    tick(replacement->common);
    TAILQ_FOREACH (process, &kernel->processes.live, live_link)
        tick(process->residency.set);
    frame_set_announce(kernel, POLICY_TICKED, NULL, NO_FRAME, false);
}
