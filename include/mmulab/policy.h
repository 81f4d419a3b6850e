/* The interface of a page-replacement policy, built in or your own.
 *
 * A policy holds a frame from its `loaded` hook until its `freed` hook, and a victim must be a
 * frame that it holds. It may hold only some of the frames: others can be free, waiting for the
 * disk, pinned, or with --scope local belong to another process's instance of the policy. */
#ifndef MMULAB_POLICY_H
#define MMULAB_POLICY_H

#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#define POLICY_API_VERSION    1
#define POLICY_MAX_PARAMETERS 8
#define POLICY_NOTE_SIZE      24
#define NEVER_USED_AGAIN      UINT64_MAX
#define FRAME_QUEUE_END       UINT32_MAX

typedef uint32_t frame_t;

/* The OS as a policy sees it. Call it through the functions below. */
struct frames {
    frame_t count;       /* frames are numbered from 0 to count - 1 */
    frame_t held;        /* how many this policy holds */
    const uint64_t *now; /* references made so far */
    uint64_t seed;
    bool (*holds)(const struct frames *frames, frame_t frame);
    bool (*accessed)(struct frames *frames, frame_t frame, bool clear);
    bool (*dirty)(struct frames *frames, frame_t frame);
    bool (*clean)(struct frames *frames, frame_t frame);
    uint64_t (*page_id)(const struct frames *frames, frame_t frame);
    uint64_t (*next_use)(const struct frames *frames, frame_t frame);
    bool (*dirty_unseen)(const struct frames *frames, frame_t frame);
    bool (*prefetched)(const struct frames *frames, frame_t frame);
    uint64_t (*owner_time)(const struct frames *frames, frame_t frame);

    /* A clock's hand starts at `first`. That is frame 0, and `ring` is NULL, unless a scenario
     * gives pages in frames: the hand then meets those first, the oldest first. */
    frame_t first;
    const frame_t *ring;
};

/* A KEY that the policy takes. Its value is one of `choices` if there are any, or else a whole
 * number from `least` to `most` if `most` is not 0, or else any text. */
struct policy_parameter {
    const char *key, *default_value, *summary;
    const char *choices; /* as in "lru|clean" */
    uint64_t least, most;
};

/* One KEY=VALUE of `--policy NAME:KEY=VALUE`, or its default. */
struct policy_setting {
    char key[32], value[64];
    uint64_t number; /* the value, if it is a whole number */
};

struct policy;

/* What --explain and the player show of a policy. Each part may be left out. They are read whenever
 * the policy calls the OS, and between its hooks. */
struct policy_display {
    const frame_t *hand; /* the frame that it will look at next */
    const struct frame_queue *queue;
    const char *queue_order;  /* as in "oldest first" */
    const char *note_heading; /* as in "count" */
    /* Writes a word or a number about a frame that it holds. It must change nothing. */
    void (*note)(const struct policy *policy, const struct frames *frames, frame_t frame,
                 char note[POLICY_NOTE_SIZE]);
};

/* An instance of a policy. */
struct policy {
    void *state; /* yours */
    const struct policy_type *type;
    const struct policy_setting *settings; /* POLICY_MAX_PARAMETERS of them; unused keys are "" */
    uint64_t tick_period;                  /* set in `create`: references between ticks */
    bool ignores_accesses;                 /* set in `create` to spare the `accessed` hook */
    struct policy_display shows;           /* set in `create`, if you like */
};

/* Only `api_version`, `name` and `choose_victim` are required. */
struct policy_type {
    unsigned api_version;
    const char *name, *summary;
    bool reads_ahead; /* it calls frame_next_use */
    struct policy_parameter parameters[POLICY_MAX_PARAMETERS];

    /* Returns false if it has no memory. */
    bool (*create)(struct policy *policy, struct frames *frames);
    void (*destroy)(struct policy *policy);

    /* A page is in the frame. The reference that faulted it in follows as `accessed`. */
    void (*loaded)(struct policy *policy, struct frames *frames, frame_t frame);
    /* The frame's address was on the data bus. */
    void (*accessed)(struct policy *policy, struct frames *frames, frame_t frame);
    /* The page was evicted, unmapped or pinned. */
    void (*freed)(struct policy *policy, struct frames *frames, frame_t frame);
    /* The OS cleared the page's D bit, to write it in the background. */
    void (*cleaned)(struct policy *policy, struct frames *frames, frame_t frame);
    /* Called after every `tick_period` references. */
    void (*tick)(struct policy *policy, struct frames *frames);
    /* Called only when it holds a frame. The victim stays held until `freed`, which does not
     * follow if the OS cannot evict it, as when the swap disk is full. */
    frame_t (*choose_victim)(struct policy *policy, struct frames *frames);
};

/* Ends a policy's file. The linker gathers the built-in policies into one section; a plug-in is
 * found by the name mmulab_policy. */
#define REGISTER_POLICY(type)                                                                      \
    static const struct policy_type *const registered_policy                                       \
        __attribute__((used, section("mmulab_policies"))) = &(type);                               \
    const struct policy_type *const mmulab_policy __attribute__((weak)) = &(type)

/* ---- State and settings ---- */

/* For `create`: a zeroed state of `fixed` bytes and then `per_frame` bytes for each frame. */
static inline void *policy_new_state(struct policy *policy, const struct frames *frames,
                                     size_t fixed, size_t per_frame)
{
    return policy->state = calloc(1, fixed + frames->count * per_frame);
}

/* The `destroy` hook of a policy whose state is one block. */
static inline void policy_free_state(struct policy *policy)
{
    free(policy->state);
}

/* `key` must be one of the policy's parameters. */
static inline const struct policy_setting *policy_setting(const struct policy *policy,
                                                          const char *key)
{
    static const struct policy_setting undeclared = {"", "", 0};

    for (unsigned i = 0; i < POLICY_MAX_PARAMETERS; i++) {
        if (strcmp(policy->settings[i].key, key) == 0)
            return &policy->settings[i];
    }
    return &undeclared;
}

/* ---- Frames ---- */

static inline bool frame_is_held(const struct frames *frames, frame_t frame)
{
    return frames->holds(frames, frame);
}

/* The next frame round the clock. */
static inline frame_t frames_after(const struct frames *frames, frame_t frame)
{
    if (frames->ring && frame < frames->count)
        return frames->ring[frame];
    return frame + 1 < frames->count ? frame + 1 : 0;
}

/* Returns the first held frame at or after a clock hand, and leaves the hand one past it.
 * The policy must hold a frame, which in `tick` it may not. */
static inline frame_t frames_advance(const struct frames *frames, frame_t *hand)
{
    for (;;) {
        frame_t frame = *hand;
        *hand = frames_after(frames, frame);
        if (frame_is_held(frames, frame))
            return frame;
    }
}

/* The A and D bits of every mapping of the frame. Looking costs simulated time. */
static inline bool frame_is_accessed(struct frames *frames, frame_t frame)
{
    return frames->accessed(frames, frame, false);
}

static inline bool frame_test_and_clear_accessed(struct frames *frames, frame_t frame)
{
    return frames->accessed(frames, frame, true);
}

static inline bool frame_is_dirty(struct frames *frames, frame_t frame)
{
    return frames->dirty(frames, frame);
}

/* Starts writing a dirty page in the background; it stays mapped. False if no write started. */
static inline bool frame_start_cleaning(struct frames *frames, frame_t frame)
{
    return frames->clean(frames, frame);
}

/* Names the page in the frame. It has the same name each time that it comes back. */
static inline uint64_t frame_page_id(const struct frames *frames, frame_t frame)
{
    return frames->page_id(frames, frame);
}

/* In `loaded`: true if no faulting access follows, as when the page was read ahead of need. */
static inline bool frame_was_prefetched(const struct frames *frames, frame_t frame)
{
    return frames->prefetched(frames, frame);
}

/* Virtual time: the references made so far by the process that owns the page. */
static inline uint64_t frame_owner_time(const struct frames *frames, frame_t frame)
{
    return frames->owner_time(frames, frame);
}

/* For a policy that reads ahead, at no cost: the value of *frames->now at which the page is next
 * used, or NEVER_USED_AGAIN; and whether it is dirty. */
static inline uint64_t frame_next_use(const struct frames *frames, frame_t frame)
{
    return frames->next_use(frames, frame);
}

static inline bool frame_peek_dirty(const struct frames *frames, frame_t frame)
{
    return frames->dirty_unseen(frames, frame);
}

/* ---- A queue of frames, each in it at most once. Every operation takes constant time. ---- */

/* A ring of links. Link 0 joins the two ends, and frame f has link f + 1. */
struct frame_queue {
    uint32_t previous, next;
};

/* NULL if there is no memory. Release it with free(). */
static inline struct frame_queue *frame_queue_create(const struct frames *frames)
{
    return calloc((size_t)frames->count + 1, sizeof(struct frame_queue));
}

static inline void frame_queue_append(struct frame_queue *queue, frame_t frame)
{
    uint32_t link = frame + 1, last = queue[0].previous;

    queue[link].previous = last;
    queue[link].next = 0;
    queue[last].next = queue[0].previous = link;
}

static inline void frame_queue_remove(struct frame_queue *queue, frame_t frame)
{
    struct frame_queue link = queue[frame + 1];

    queue[link.previous].next = link.next;
    queue[link.next].previous = link.previous;
}

/* Each returns FRAME_QUEUE_END if there is no such frame. */
static inline frame_t frame_queue_first(const struct frame_queue *queue)
{
    return queue[0].next - 1;
}

static inline frame_t frame_queue_last(const struct frame_queue *queue)
{
    return queue[0].previous - 1;
}

static inline frame_t frame_queue_after(const struct frame_queue *queue, frame_t frame)
{
    return queue[frame + 1].next - 1;
}

#endif
