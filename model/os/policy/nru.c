/* Not recently used: a timer clears every A bit, and the victim comes from the lowest of four
 * classes: unused and clean, unused and dirty, used and clean, used and dirty. */
#include <mmulab/policy.h>

#include <stdio.h>

enum { CLASSES = 4, NOT_SEEN = 0xff };

struct nru {
    struct frame_queue *load_order;
    uint8_t last_class[]; /* only to be shown: what the latest search found */
};

static void note_class(const struct policy *policy, const struct frames *frames, frame_t frame,
                       char note[POLICY_NOTE_SIZE])
{
    const struct nru *nru = policy->state;

    if (nru->last_class[frame] != NOT_SEEN)
        snprintf(note, POLICY_NOTE_SIZE, "%u", nru->last_class[frame]);
}

static bool create(struct policy *policy, struct frames *frames)
{
    struct nru *nru = policy_new_state(policy, frames, sizeof *nru, sizeof *nru->last_class);

    if (!nru)
        return false;
    nru->load_order = frame_queue_create(frames);
    policy->tick_period = policy_setting(policy, "tick")->number;
    policy->shows = (struct policy_display){.queue = nru->load_order,
                                            .queue_order = "oldest first",
                                            .note_heading = "last class",
                                            .note = note_class};
    return nru->load_order;
}

static void destroy(struct policy *policy)
{
    struct nru *nru = policy->state;

    free(nru->load_order);
    free(nru);
}

static void loaded(struct policy *policy, struct frames *frames, frame_t frame)
{
    struct nru *nru = policy->state;

    nru->last_class[frame] = NOT_SEEN;
    frame_queue_append(nru->load_order, frame);
}

static void freed(struct policy *policy, struct frames *frames, frame_t frame)
{
    struct nru *nru = policy->state;

    frame_queue_remove(nru->load_order, frame);
}

static void tick(struct policy *policy, struct frames *frames)
{
    struct nru *nru = policy->state;

    for (frame_t frame = frame_queue_first(nru->load_order); frame != FRAME_QUEUE_END;
         frame = frame_queue_after(nru->load_order, frame)) {
        frame_test_and_clear_accessed(frames, frame);
        nru->last_class[frame] = NOT_SEEN;
    }
}

/* The textbooks pick any page of the lowest class. The oldest makes the answer definite. */
static frame_t choose_victim(struct policy *policy, struct frames *frames)
{
    struct nru *nru = policy->state;
    frame_t victim = FRAME_QUEUE_END;
    unsigned lowest = CLASSES;

    for (frame_t frame = frame_queue_first(nru->load_order); frame != FRAME_QUEUE_END && lowest > 0;
         frame = frame_queue_after(nru->load_order, frame)) {
        unsigned rank = frame_is_accessed(frames, frame) ? 2 : 0;

        rank += frame_is_dirty(frames, frame);
        nru->last_class[frame] = (uint8_t)rank;
        if (rank < lowest) {
            lowest = rank;
            victim = frame;
        }
    }
    return victim;
}

static const struct policy_type nru_policy = {
    .api_version = POLICY_API_VERSION,
    .name = "nru",
    .summary = "not recently used: the oldest page of the lowest class, 2 x A + D",
    .parameters = {{.key = "tick",
                    .default_value = "1000",
                    .least = 1,
                    .most = INT64_MAX,
                    .summary = "references between clearings of every A bit"}},
    .create = create,
    .destroy = destroy,
    .loaded = loaded,
    .freed = freed,
    .tick = tick,
    .choose_victim = choose_victim,
};
REGISTER_POLICY(nru_policy);
