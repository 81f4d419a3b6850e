/* A plug-in to copy and change:
 *
 *     mmulab run --policy mru.c --frames 3 --refs "1 2 3 4 1 2 3 4 1 2 3 4"
 *
 * Most recently used. On a loop that is too big for memory, the page just used is the one that
 * is needed last, so this policy does well exactly where LRU faults on every reference. */
#include <mmulab/policy.h>

/* Every hook is handed policy->state. Here it is a queue, with the page used last at the back. */
static bool create(struct policy *policy, struct frames *frames)
{
    policy->state = frame_queue_create(frames);
    policy->shows.queue = policy->state; /* for --explain and the player */
    policy->shows.queue_order = "least recently used first";
    return policy->state != NULL;
}

static void loaded(struct policy *policy, struct frames *frames, frame_t frame)
{
    frame_queue_append(policy->state, frame);
}

static void accessed(struct policy *policy, struct frames *frames, frame_t frame)
{
    frame_queue_remove(policy->state, frame);
    frame_queue_append(policy->state, frame);
}

/* Any page can be freed, not only a victim: its process may have unmapped it or ended. */
static void freed(struct policy *policy, struct frames *frames, frame_t frame)
{
    frame_queue_remove(policy->state, frame);
}

/* It only chooses. The OS calls `freed` once it has evicted the page. */
static frame_t choose_victim(struct policy *policy, struct frames *frames)
{
    return frame_queue_last(policy->state);
}

static const struct policy_type mru = {
    .api_version = POLICY_API_VERSION,
    .name = "mru",
    .summary = "the page that was used last",
    .create = create,
    .destroy = policy_free_state,
    .loaded = loaded,
    .accessed = accessed,
    .freed = freed,
    .choose_victim = choose_victim,
};
REGISTER_POLICY(mru);
