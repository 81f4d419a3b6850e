/* Clock, or second chance: a hand goes round the frames and passes over a used page once. */
#include <mmulab/policy.h>

struct clock {
    frame_t hand;
    bool faulting[]; /* the access that faulted the page in is still to come */
};

static bool create(struct policy *policy, struct frames *frames)
{
    struct clock *clock = policy_new_state(policy, frames, sizeof *clock, sizeof *clock->faulting);

    if (!clock)
        return false;
    policy->ignores_accesses = policy_setting(policy, "on-load")->number == 1;
    clock->hand = frames->first;
    policy->shows.hand = &clock->hand;
    return true;
}

static void loaded(struct policy *policy, struct frames *frames, frame_t frame)
{
    struct clock *clock = policy->state;

    clock->faulting[frame] = !policy->ignores_accesses && !frame_was_prefetched(frames, frame);
}

/* The hardware sets A for the faulting access as for any other, so on-load=0 must undo that. */
static void accessed(struct policy *policy, struct frames *frames, frame_t frame)
{
    struct clock *clock = policy->state;

    if (clock->faulting[frame]) {
        clock->faulting[frame] = false;
        frame_test_and_clear_accessed(frames, frame);
    }
}

static frame_t choose_victim(struct policy *policy, struct frames *frames)
{
    struct clock *clock = policy->state;
    frame_t frame;

    do {
        frame = frames_advance(frames, &clock->hand);
    } while (frame_test_and_clear_accessed(frames, frame));
    return frame;
}

static const struct policy_type clock_policy = {
    .api_version = POLICY_API_VERSION,
    .name = "clock",
    .summary = "the first page with A clear, clearing A on the way",
    .parameters = {{.key = "on-load",
                    .default_value = "1",
                    .choices = "0|1",
                    .summary = "whether the access that faults a page in counts as a use"}},
    .create = create,
    .destroy = policy_free_state,
    .loaded = loaded,
    .accessed = accessed,
    .choose_victim = choose_victim,
};
REGISTER_POLICY(clock_policy);
