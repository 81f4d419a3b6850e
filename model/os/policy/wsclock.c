/* WSClock (Carr and Hennessy, 1981): a clock that spares the working set, the pages that their
 * process used within its last `window` references, and that does not stop to write a page. */
#include <inttypes.h>
#include <mmulab/policy.h>
#include <stdio.h>

#define NONE UINT32_MAX

struct candidate {
    frame_t frame;
    uint64_t age, load_order;
};

struct wsclock {
    frame_t hand;
    uint64_t window, loads;
    struct {
        uint64_t last_use; /* the owner's virtual time when the hand last found A set */
        uint64_t load_order;
    } pages[];
};

static void note_age(const struct policy *policy, const struct frames *frames, frame_t frame,
                     char note[POLICY_NOTE_SIZE])
{
    const struct wsclock *clock = policy->state;
    uint64_t now = frame_owner_time(frames, frame), last_use = clock->pages[frame].last_use;

    snprintf(note, POLICY_NOTE_SIZE, "%" PRIu64, now > last_use ? now - last_use : 0);
}

static bool create(struct policy *policy, struct frames *frames)
{
    struct wsclock *clock = policy_new_state(policy, frames, sizeof *clock, sizeof *clock->pages);

    if (!clock)
        return false;
    clock->hand = frames->first;
    clock->window = policy_setting(policy, "window")->number;
    policy->shows =
        (struct policy_display){.hand = &clock->hand, .note_heading = "age", .note = note_age};
    return true;
}

static void loaded(struct policy *policy, struct frames *frames, frame_t frame)
{
    struct wsclock *clock = policy->state;

    clock->pages[frame].last_use = frame_owner_time(frames, frame);
    clock->pages[frame].load_order = clock->loads++;
}

/* How long the page has gone unused, as far as the hand can tell. */
static uint64_t sample_age(struct wsclock *clock, struct frames *frames, frame_t frame)
{
    uint64_t now = frame_owner_time(frames, frame);
    uint64_t *last_use = &clock->pages[frame].last_use;

    /* Time runs backwards when a shared page passes to a younger owner. */
    if (frame_test_and_clear_accessed(frames, frame) || now < *last_use)
        *last_use = now;
    return now - *last_use;
}

static bool is_older(struct candidate a, struct candidate b)
{
    return a.age != b.age ? a.age > b.age : a.load_order < b.load_order;
}

static frame_t choose_victim(struct policy *policy, struct frames *frames)
{
    struct wsclock *clock = policy->state;
    struct candidate oldest = {.load_order = UINT64_MAX};
    frame_t first_written = NONE;

    for (frame_t step = 0; step < frames->held; step++) {
        frame_t frame = frames_advance(frames, &clock->hand);
        struct candidate page = {frame, sample_age(clock, frames, frame),
                                 clock->pages[frame].load_order};

        if (page.age < clock->window) {
            if (is_older(page, oldest))
                oldest = page;
        } else if (frame_is_dirty(frames, frame)) {
            frame_start_cleaning(frames, frame);
            if (first_written == NONE)
                first_written = frame;
        } else {
            return frame;
        }
    }

    /* A whole turn found none. Wait for the first write, or else shrink a working set. */
    frame_t victim = first_written != NONE ? first_written : oldest.frame;

    clock->hand = frames_after(frames, victim);
    return victim;
}

static const struct policy_type wsclock = {
    .api_version = POLICY_API_VERSION,
    .name = "wsclock",
    .summary = "the first clean page outside its process's working set",
    .parameters = {{.key = "window",
                    .default_value = "1000",
                    .least = 1,
                    .most = INT64_MAX,
                    .summary = "the working set's window, in references of the process"}},
    .create = create,
    .destroy = policy_free_state,
    .loaded = loaded,
    .choose_victim = choose_victim,
};
REGISTER_POLICY(wsclock);
