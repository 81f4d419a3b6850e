/* First in, first out: pages queue in the order in which they were loaded. */
#include <mmulab/policy.h>

static bool create(struct policy *policy, struct frames *frames)
{
    policy->state = frame_queue_create(frames);
    policy->shows.queue = policy->state;
    policy->shows.queue_order = "oldest first";
    return policy->state;
}

static void loaded(struct policy *policy, struct frames *frames, frame_t frame)
{
    frame_queue_append(policy->state, frame);
}

static void freed(struct policy *policy, struct frames *frames, frame_t frame)
{
    frame_queue_remove(policy->state, frame);
}

static frame_t choose_victim(struct policy *policy, struct frames *frames)
{
    return frame_queue_first(policy->state);
}

static const struct policy_type fifo = {
    .api_version = POLICY_API_VERSION,
    .name = "fifo",
    .summary = "the page that was loaded first",
    .create = create,
    .destroy = policy_free_state,
    .loaded = loaded,
    .freed = freed,
    .choose_victim = choose_victim,
};
REGISTER_POLICY(fifo);
