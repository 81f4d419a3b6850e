/* Each policy against an OS that does whatever the header allows, in any order. */
#include "model/base/random.h"
#include "sim/options/policy_spec.h"

#include <criterion/criterion.h>

#define FRAMES 24
#define PAGES  60

struct erratic_os {
    struct frames frames; /* first, so that a callback can find the rest */
    struct policy_config config;
    struct policy policy;
    struct frame {
        bool held, accessed, dirty, prefetched;
        uint64_t page;
    } table[FRAMES];
    uint64_t now, generator;
};

static bool holds(const struct frames *frames, frame_t frame)
{
    cr_assert_lt(frame, FRAMES);
    return ((const struct erratic_os *)frames)->table[frame].held;
}

static struct frame *held_frame(const struct frames *frames, frame_t frame)
{
    cr_assert(holds(frames, frame), "the policy asked about a frame that is not its own");
    return &((struct erratic_os *)frames)->table[frame];
}

static bool accessed(struct frames *frames, frame_t frame, bool clear)
{
    bool was_set = held_frame(frames, frame)->accessed;

    held_frame(frames, frame)->accessed &= !clear;
    return was_set;
}

static bool dirty_unseen(const struct frames *frames, frame_t frame)
{
    return held_frame(frames, frame)->dirty;
}

static bool dirty(struct frames *frames, frame_t frame)
{
    return dirty_unseen(frames, frame);
}

/* As when the swap disk is full. */
static bool refuse_to_clean(struct frames *frames, frame_t frame)
{
    cr_assert(dirty(frames, frame));
    return false;
}

static bool prefetched(const struct frames *frames, frame_t frame)
{
    return held_frame(frames, frame)->prefetched;
}

static uint64_t page_id(const struct frames *frames, frame_t frame)
{
    return held_frame(frames, frame)->page;
}

static uint64_t never(const struct frames *frames, frame_t frame)
{
    held_frame(frames, frame);
    return NEVER_USED_AGAIN;
}

static uint64_t owner_time(const struct frames *frames, frame_t frame)
{
    return *frames->now / (1 + page_id(frames, frame) % 3);
}

static struct erratic_os *start(const char *spec)
{
    struct erratic_os *os = calloc(1, sizeof *os);
    struct error error = {0};

    cr_assert(policy_spec_parse(spec, &os->config, &error), "%s", error.message);
    os->frames = (struct frames){.count = FRAMES,
                                 .now = &os->now,
                                 .holds = holds,
                                 .accessed = accessed,
                                 .dirty = dirty,
                                 .clean = refuse_to_clean,
                                 .page_id = page_id,
                                 .next_use = never,
                                 .dirty_unseen = dirty_unseen,
                                 .prefetched = prefetched,
                                 .owner_time = owner_time};
    os->policy.settings = os->config.settings;
    cr_assert(os->config.type->create(&os->policy, &os->frames));
    return os;
}

static void finish(struct erratic_os *os)
{
    os->config.type->destroy(&os->policy);
    free(os);
}

static void call(struct erratic_os *os, void (*hook)(struct policy *, struct frames *, frame_t),
                 frame_t frame)
{
    if (hook)
        hook(&os->policy, &os->frames, frame);
}

static bool one_in(struct erratic_os *os, uint64_t n)
{
    return random_below(&os->generator, n) == 0;
}

static void load_page(struct erratic_os *os, frame_t frame, uint64_t page, bool ahead)
{
    os->table[frame] = (struct frame){.held = true, .prefetched = ahead, .page = page};
    os->frames.held++;
    call(os, os->config.type->loaded, frame);
}

static void load(struct erratic_os *os, frame_t frame)
{
    uint64_t page = random_below(&os->generator, PAGES);

    load_page(os, frame, page, one_in(os, 4));
}

static void use(struct erratic_os *os, frame_t frame, bool write)
{
    os->now++;
    os->table[frame].accessed = true;
    os->table[frame].dirty |= write;
    call(os, os->config.type->accessed, frame);
}

static void release(struct erratic_os *os, frame_t frame)
{
    os->table[frame].held = false;
    os->frames.held--;
    call(os, os->config.type->freed, frame);
}

static frame_t victim(struct erratic_os *os)
{
    frame_t frame = os->config.type->choose_victim(&os->policy, &os->frames);

    cr_assert(holds(&os->frames, frame), "%s chose a frame not its own", os->config.type->name);
    return frame;
}

/* Like a daemon it takes many in a row, at times all, and at times fails to evict one. */
static void evict_some(struct erratic_os *os)
{
    for (int left = one_in(os, 30) ? 2 * FRAMES : 2; left > 0 && os->frames.held > 0; left--) {
        frame_t frame = victim(os);

        if (!one_in(os, 5))
            release(os, frame);
    }
}

Test(policy_contract, a_victim_is_a_held_frame_whatever_the_os_has_done)
{
    for (const struct policy_type *type = NULL; (type = policy_after(type));) {
        struct erratic_os *os = start(type->name);

        for (int step = 0; step < 20000; step++) {
            frame_t frame = random_below(&os->generator, FRAMES);

            if (!os->table[frame].held)
                load(os, frame);
            else if (one_in(os, 20))
                release(os, frame);
            else if (one_in(os, 8))
                evict_some(os);
            else if (type->tick && one_in(os, 20))
                type->tick(&os->policy, &os->frames);
            else
                use(os, frame, one_in(os, 4));
        }
        finish(os);
    }
}

Test(policy_contract, opt_notices_that_a_page_was_cleaned)
{
    struct erratic_os *os = start("opt:ties=clean");

    for (frame_t frame = 0; frame < 2; frame++) {
        load(os, frame);
        use(os, frame, true);
    }
    cr_assert_eq(victim(os), 0);
    os->table[1].dirty = false;
    call(os, os->config.type->cleaned, 1);
    cr_assert_eq(victim(os), 1);
    finish(os);
}

Test(policy_contract, with_on_load_0_the_first_access_to_a_prefetched_page_is_a_use)
{
    struct erratic_os *os = start("clock:on-load=0");

    load_page(os, 0, 0, true);
    load_page(os, 1, 1, false);
    use(os, 0, false);
    use(os, 1, false);
    cr_assert_eq(victim(os), 1);
    finish(os);
}

/* The owner of page 2 has run for 10 of the 30 references, and that of page 0 for all. */
Test(policy_contract, wsclock_ages_a_page_by_the_time_of_its_own_process)
{
    struct erratic_os *os = start("wsclock:window=20");

    load_page(os, 0, 2, false);
    load_page(os, 1, 0, false);
    os->now = 30;
    cr_assert_eq(victim(os), 1);
    finish(os);
}

Test(policy_contract, random_draws_each_held_frame_equally_often)
{
    struct erratic_os *os = start("random");
    unsigned draws[FRAMES] = {0};

    for (frame_t frame = 0; frame < FRAMES; frame++)
        load(os, frame);
    for (frame_t frame = 1; frame < FRAMES; frame += 2)
        release(os, frame);
    for (int i = 0; i < 1000 * FRAMES / 2; i++)
        draws[victim(os)]++;
    /* The standard deviation is 30. */
    for (frame_t frame = 0; frame < FRAMES; frame += 2)
        cr_expect(draws[frame] > 850 && draws[frame] < 1150, "%u draws", draws[frame]);
    finish(os);
}
