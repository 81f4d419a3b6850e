/* Least recently used: every reference sends its page to the back of a queue. A bits cannot give
 * this order, so it comes from watching the data bus. */
#include <mmulab/policy.h>

static bool create(struct policy *policy, struct frames *frames)
{
    policy->state = frame_queue_create(frames);
    policy->shows.queue = policy->state;
    policy->shows.queue_order = "least recently used first";
    return policy->state;
}

static void loaded(struct policy *policy, struct frames *frames, frame_t frame)
{
    frame_queue_append(policy->state, frame);
}

static void accessed(struct policy *policy, struct frames *frames, frame_t frame)
{
    struct frame_queue *queue = policy->state;

    frame_queue_remove(queue, frame);
    frame_queue_append(queue, frame);
}

static void freed(struct policy *policy, struct frames *frames, frame_t frame)
{
    frame_queue_remove(policy->state, frame);
}

static frame_t choose_victim(struct policy *policy, struct frames *frames)
{
    return frame_queue_first(policy->state);
}

static const struct policy_type lru = {
    .api_version = POLICY_API_VERSION,
    .name = "lru",
    .summary = "the page that has gone unused the longest",
    .create = create,
    .destroy = policy_free_state,
    .loaded = loaded,
    .accessed = accessed,
    .freed = freed,
    .choose_victim = choose_victim,
};
REGISTER_POLICY(lru);
