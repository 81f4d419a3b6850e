/* Nth chance: a clock whose hand must find a page unused n times running. With n = 1 it is the
 * plain clock; a larger n comes closer to LRU, and turns the hand further. */
#include <inttypes.h>
#include <mmulab/policy.h>
#include <stdio.h>

struct nth_chance {
    frame_t hand;
    uint32_t n;
    uint32_t times_unused[];
};

static void note_times_unused(const struct policy *policy, const struct frames *frames,
                              frame_t frame, char note[POLICY_NOTE_SIZE])
{
    const struct nth_chance *clock = policy->state;

    snprintf(note, POLICY_NOTE_SIZE, "%" PRIu32, clock->times_unused[frame]);
}

static bool create(struct policy *policy, struct frames *frames)
{
    struct nth_chance *clock =
        policy_new_state(policy, frames, sizeof *clock, sizeof *clock->times_unused);

    if (!clock)
        return false;
    clock->hand = frames->first;
    clock->n = (uint32_t)policy_setting(policy, "n")->number;
    policy->shows = (struct policy_display){
        .hand = &clock->hand, .note_heading = "passes", .note = note_times_unused};
    return true;
}

static void loaded(struct policy *policy, struct frames *frames, frame_t frame)
{
    struct nth_chance *clock = policy->state;

    clock->times_unused[frame] = 0;
}

static frame_t choose_victim(struct policy *policy, struct frames *frames)
{
    struct nth_chance *clock = policy->state;

    for (;;) {
        frame_t frame = frames_advance(frames, &clock->hand);
        if (frame_test_and_clear_accessed(frames, frame))
            clock->times_unused[frame] = 0;
        else if (++clock->times_unused[frame] >= clock->n)
            return frame;
    }
}

static const struct policy_type nth_chance = {
    .api_version = POLICY_API_VERSION,
    .name = "nth-chance",
    .summary = "as clock, but a page must be unused on n visits in a row",
    .parameters = {{.key = "n",
                    .default_value = "2",
                    .least = 1,
                    .most = 65536,
                    .summary = "how many visits"}},
    .create = create,
    .destroy = policy_free_state,
    .loaded = loaded,
    .choose_victim = choose_victim,
};
REGISTER_POLICY(nth_chance);
