/* The OS's side of the policy interface. A frame set is one instance of the policy and the frames
 * that it holds. Global replacement has one set. Local replacement adds one for each process, and
 * keeps the common set for shared pages that no process maps. */
#pragma once

#include "model/observer.h"
#include "model/os/memory/page.h"

struct frame_set {
    struct frames view;
    struct policy policy;
    struct kernel *kernel;
};

struct page_replacement {
    const struct policy_type *type;
    struct frames empty_view; /* each new set starts with a copy */
    bool local;
    struct frame_set *common;
    uint64_t next_tick; /* in references; NEVER if the policy has no ticks */
    /* The policy's hook, or NULL if it wants none. */
    void (*accessed)(struct policy *policy, struct frames *frames, frame_t frame);
};

/* `view` holds the functions through which each policy will see the OS. */
bool frame_sets_init(struct kernel *kernel, struct frames view);
/* NULL, with the run failed, if the policy cannot start. */
struct frame_set *frame_set_create(struct kernel *kernel);
void frame_set_destroy(struct frame_set *set);

/* Hands the page's frame to its owner's policy, if the page is one that may be evicted. */
void frame_set_offer(struct kernel *kernel, struct page *page);
/* Takes the frame from whichever policy holds it. */
void frame_set_withhold(struct kernel *kernel, struct page *page);
/* Has the policy that holds the page treat it as just loaded. */
void frame_set_renew(struct kernel *kernel, struct page *page);
/* Tells the policy that holds the page, if one does, that it is no longer dirty. */
void frame_set_cleaned(struct kernel *kernel, struct page *page);
/* Asks the policy. NULL if it holds nothing, or if it answers wrongly, which fails the run. */
struct page *frame_set_choose(struct frame_set *set);
void frame_sets_tick(struct kernel *kernel);
/* Tells the observers of an EVENT_POLICY. */
void frame_set_announce(const struct kernel *kernel, enum policy_act act, const struct frames *view,
                        frame_t frame, bool was_set);
