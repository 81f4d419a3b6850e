/* Aging, or additional reference bits: a timer shifts each page's A bit into the top of a
 * history, so that a lower history means a longer time unused. */
#include <inttypes.h>
#include <mmulab/policy.h>
#include <stdio.h>

struct aging {
    struct frame_queue *load_order;
    uint64_t top_bit;
    uint64_t history[];
};

static void note_history(const struct policy *policy, const struct frames *frames, frame_t frame,
                         char note[POLICY_NOTE_SIZE])
{
    const struct aging *aging = policy->state;

    if (aging->top_bit >> 16) {
        snprintf(note, POLICY_NOTE_SIZE, "0x%" PRIx64, aging->history[frame]);
        return;
    }
    for (uint64_t bit = aging->top_bit; bit; bit >>= 1)
        *note++ = aging->history[frame] & bit ? '1' : '0';
    *note = '\0';
}

static bool create(struct policy *policy, struct frames *frames)
{
    struct aging *aging = policy_new_state(policy, frames, sizeof *aging, sizeof *aging->history);

    if (!aging)
        return false;
    policy->tick_period = policy_setting(policy, "tick")->number;
    aging->top_bit = UINT64_C(1) << (policy_setting(policy, "bits")->number - 1);
    aging->load_order = frame_queue_create(frames);
    policy->shows = (struct policy_display){.note_heading = "history", .note = note_history};
    return aging->load_order;
}

static void destroy(struct policy *policy)
{
    struct aging *aging = policy->state;

    free(aging->load_order);
    free(aging);
}

static void loaded(struct policy *policy, struct frames *frames, frame_t frame)
{
    struct aging *aging = policy->state;

    aging->history[frame] = 0;
    frame_queue_append(aging->load_order, frame);
}

static void freed(struct policy *policy, struct frames *frames, frame_t frame)
{
    struct aging *aging = policy->state;

    frame_queue_remove(aging->load_order, frame);
}

static void tick(struct policy *policy, struct frames *frames)
{
    struct aging *aging = policy->state;

    for (frame_t frame = frame_queue_first(aging->load_order); frame != FRAME_QUEUE_END;
         frame = frame_queue_after(aging->load_order, frame)) {
        aging->history[frame] >>= 1;
        if (frame_test_and_clear_accessed(frames, frame))
            aging->history[frame] |= aging->top_bit;
    }
}

/* The lowest (A, history). Looking at A takes time, so it looks only where A could matter. */
static frame_t choose_victim(struct policy *policy, struct frames *frames)
{
    struct aging *aging = policy->state;
    frame_t victim = frame_queue_first(aging->load_order);
    bool victim_used = frame_is_accessed(frames, victim);

    for (frame_t frame = frame_queue_after(aging->load_order, victim);
         frame != FRAME_QUEUE_END && (victim_used || aging->history[victim] > 0);
         frame = frame_queue_after(aging->load_order, frame)) {
        bool older = aging->history[frame] < aging->history[victim];
        if (!older && !victim_used)
            continue;

        bool used = frame_is_accessed(frames, frame);
        if (used == victim_used ? older : victim_used) {
            victim = frame;
            victim_used = used;
        }
    }
    return victim;
}

static const struct policy_type aging_policy = {
    .api_version = POLICY_API_VERSION,
    .name = "aging",
    .summary = "the page with the lowest A bit and history of A bits",
    .parameters = {{.key = "bits",
                    .default_value = "8",
                    .least = 1,
                    .most = 64,
                    .summary = "the length of the history"},
                   {.key = "tick",
                    .default_value = "5000",
                    .least = 1,
                    .most = INT64_MAX,
                    .summary = "references between shifts of A into the history"}},
    .create = create,
    .destroy = destroy,
    .loaded = loaded,
    .freed = freed,
    .tick = tick,
    .choose_victim = choose_victim,
};
REGISTER_POLICY(aging_policy);
