#include "model/os/policy/support/counting.h"

#include <inttypes.h>
#include <stdio.h>

static void note_count(const struct policy *policy, const struct frames *frames, frame_t frame,
                       char note[POLICY_NOTE_SIZE])
{
    const struct counting *counting = policy->state;

    snprintf(note, POLICY_NOTE_SIZE, "%" PRIu64, counting->pages[frame].count);
}

bool counting_create(struct policy *policy, struct frames *frames)
{
    struct counting *counting =
        policy_new_state(policy, frames, sizeof *counting, sizeof *counting->pages);

    if (!counting)
        return false;
    policy->tick_period = policy_setting(policy, "decay")->number;
    policy->shows = (struct policy_display){.note_heading = "count", .note = note_count};
    counting->above_zero = frame_queue_create(frames);
    return counting->above_zero && ranking_init(&counting->ranking, frames);
}

void counting_destroy(struct policy *policy)
{
    struct counting *counting = policy->state;

    ranking_release(&counting->ranking);
    free(counting->above_zero);
    free(counting);
}

void counting_loaded(struct policy *policy, struct frames *frames, frame_t frame)
{
    struct counting *counting = policy->state;

    counting->pages[frame] = (struct counted_page){.load_order = counting->loads++};
    ranking_add(&counting->ranking, frame);
}

void counting_accessed(struct policy *policy, struct frames *frames, frame_t frame)
{
    struct counting *counting = policy->state;

    if (counting->pages[frame].count++ == 0)
        frame_queue_append(counting->above_zero, frame);
    ranking_mark(&counting->ranking, frame);
}

void counting_freed(struct policy *policy, struct frames *frames, frame_t frame)
{
    struct counting *counting = policy->state;

    if (counting->pages[frame].count > 0)
        frame_queue_remove(counting->above_zero, frame);
    ranking_remove(&counting->ranking, frame);
}

void counting_halve(struct policy *policy, struct frames *frames)
{
    struct counting *counting = policy->state;
    frame_t next;

    for (frame_t frame = frame_queue_first(counting->above_zero); frame != FRAME_QUEUE_END;
         frame = next) {
        next = frame_queue_after(counting->above_zero, frame);
        counting->pages[frame].count /= 2;
        if (counting->pages[frame].count == 0)
            frame_queue_remove(counting->above_zero, frame);
        ranking_mark(&counting->ranking, frame);
    }
}
