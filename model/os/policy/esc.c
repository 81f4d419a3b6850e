/* Enhanced second chance: a clock that prefers a clean page, which need not be written. */
#include <mmulab/policy.h>

static bool create(struct policy *policy, struct frames *frames)
{
    frame_t *hand = policy_new_state(policy, frames, sizeof *hand, 0);

    if (!hand)
        return false;
    *hand = frames->first;
    policy->shows.hand = hand;
    return true;
}

static frame_t choose_victim(struct policy *policy, struct frames *frames)
{
    frame_t *hand = policy->state;

    for (;;) {
        /* One turn for an unused clean page, changing nothing. */
        for (frame_t step = 0; step < frames->held; step++) {
            frame_t frame = frames_advance(frames, hand);
            if (!frame_is_accessed(frames, frame) && !frame_is_dirty(frames, frame))
                return frame;
        }
        /* One turn for an unused page, which can now only be dirty, clearing A on the way. */
        for (frame_t step = 0; step < frames->held; step++) {
            frame_t frame = frames_advance(frames, hand);
            if (!frame_test_and_clear_accessed(frames, frame))
                return frame;
        }
    }
}

static const struct policy_type esc = {
    .api_version = POLICY_API_VERSION,
    .name = "esc",
    .summary = "enhanced second chance: an unused clean page, or else an unused dirty one",
    .create = create,
    .destroy = policy_free_state,
    .choose_victim = choose_victim,
};
REGISTER_POLICY(esc);
