/* CLOCK-Pro (Jiang, Chen and Zhang, 2005): a clock that judges a page by the distance between its
 * uses, so that a scan or a long loop cannot flush memory.
 *
 * Pages are hot or cold, and only a cold one is evicted. A cold page is given a test period, which
 * outlasts its eviction; if it is used again within that period it turns hot. The share of memory
 * for cold pages grows by one when a page passes its test, and shrinks by one when it fails.
 *
 * The paper has one ring and three hands. Here each hand has a queue of the pages that it acts on,
 * all in the ring's order, so no hand walks past pages that are not its concern. */
#include "model/base/allocate.h"
#include "model/base/map.h"

#include <mmulab/policy.h>
#include <stdio.h>
#include <sys/queue.h>

struct page {
    uint64_t id;
    frame_t frame;
    bool resident, hot, in_test;
    bool unused; /* its first access, which is no reuse, is still to come */
    TAILQ_ENTRY(page) in_ring, in_cold, in_tests;
};

TAILQ_HEAD(page_queue, page);

struct clock_pro {
    struct page_queue ring;  /* the hot hand's: every page */
    struct page_queue cold;  /* the cold hand's: resident cold pages */
    struct page_queue tests; /* the test hand's: pages in their test period */
    struct map evicted;      /* by id: those of them that are not resident */
    struct page_queue spare; /* records to use again */
    frame_t memory, cold_target, hot_count;
    const struct page *victim;
    struct page *in_frame[];
};

static void note_heat(const struct policy *policy, const struct frames *frames, frame_t frame,
                      char note[POLICY_NOTE_SIZE])
{
    const struct clock_pro *clock = policy->state;
    const struct page *page = clock->in_frame[frame];

    snprintf(note, POLICY_NOTE_SIZE, page->hot ? "hot" : page->in_test ? "cold, test" : "cold");
}

static bool create(struct policy *policy, struct frames *frames)
{
    struct clock_pro *clock =
        policy_new_state(policy, frames, sizeof *clock, sizeof(struct page *));

    if (!clock)
        return false;
    TAILQ_INIT(&clock->ring);
    TAILQ_INIT(&clock->cold);
    TAILQ_INIT(&clock->tests);
    TAILQ_INIT(&clock->spare);
    clock->cold_target = 1;
    policy->shows = (struct policy_display){.note_heading = "state", .note = note_heat};
    return true;
}

static void destroy(struct policy *policy)
{
    struct clock_pro *clock = policy->state;

    TAILQ_CONCAT(&clock->ring, &clock->spare, in_ring);
    for (struct page *page = TAILQ_FIRST(&clock->ring), *next; page; page = next) {
        next = TAILQ_NEXT(page, in_ring);
        free(page);
    }
    map_clear(&clock->evicted);
    free(clock);
}

/* Puts a resident page at the head of the ring, where the hands reach it last. */
static void enter(struct clock_pro *clock, struct page *page, bool hot, bool in_test)
{
    page->hot = hot;
    page->in_test = in_test;
    TAILQ_INSERT_TAIL(&clock->ring, page, in_ring);
    if (hot)
        clock->hot_count++;
    else
        TAILQ_INSERT_TAIL(&clock->cold, page, in_cold);
    if (in_test)
        TAILQ_INSERT_TAIL(&clock->tests, page, in_tests);
}

static void leave(struct clock_pro *clock, struct page *page)
{
    TAILQ_REMOVE(&clock->ring, page, in_ring);
    if (page->hot)
        clock->hot_count--;
    else if (page->resident)
        TAILQ_REMOVE(&clock->cold, page, in_cold);
    else
        map_remove(&clock->evicted, page->id);
    if (page->in_test)
        TAILQ_REMOVE(&clock->tests, page, in_tests);
}

static void forget(struct clock_pro *clock, struct page *page)
{
    leave(clock, page);
    TAILQ_INSERT_HEAD(&clock->spare, page, in_ring);
}

static struct page *new_page(struct clock_pro *clock, uint64_t id, frame_t frame)
{
    struct page *page = TAILQ_FIRST(&clock->spare);

    if (page)
        TAILQ_REMOVE(&clock->spare, page, in_ring);
    else
        page = allocate(1, sizeof *page);
    *page = (struct page){.id = id, .frame = frame, .resident = true, .unused = true};
    return clock->in_frame[frame] = page;
}

/* Cold pages keep at least one frame, and so do hot pages if there are two. */
static void adapt(struct clock_pro *clock, bool passed_test)
{
    if (passed_test && clock->cold_target + 1 < clock->memory)
        clock->cold_target++;
    else if (!passed_test && clock->cold_target > 1)
        clock->cold_target--;
}

static void end_test(struct clock_pro *clock, struct frames *frames, struct page *page)
{
    adapt(clock, page->resident && !page->unused && frame_is_accessed(frames, page->frame));
    TAILQ_REMOVE(&clock->tests, page, in_tests);
    page->in_test = false;
}

/* With --ad software, A is set even before the first access. */
static bool test_and_clear_reuse(struct frames *frames, const struct page *page)
{
    return !page->unused && frame_test_and_clear_accessed(frames, page->frame);
}

/* A hot page with A clear turns cold, and a cold page's test period ends. */
static void step_hot_hand(struct clock_pro *clock, struct frames *frames)
{
    struct page *page = TAILQ_FIRST(&clock->ring);
    bool stays_hot = page->hot && test_and_clear_reuse(frames, page);

    if (page->in_test)
        end_test(clock, frames, page);
    if (page->resident) {
        leave(clock, page);
        enter(clock, page, stays_hot, false);
    } else {
        forget(clock, page);
    }
}

/* Runs while hot pages exceed their share, and then on to the next hot page. */
static void run_hot_hand(struct clock_pro *clock, struct frames *frames)
{
    if (clock->hot_count + clock->cold_target <= clock->memory)
        return;
    while (clock->hot_count + clock->cold_target > clock->memory)
        step_hot_hand(clock, frames);
    while (clock->hot_count > 0 && !TAILQ_FIRST(&clock->ring)->hot)
        step_hot_hand(clock, frames);
}

/* Remembers no more evicted pages than memory holds. */
static void run_test_hand(struct clock_pro *clock, struct frames *frames)
{
    while (clock->evicted.count > clock->memory) {
        struct page *page = TAILQ_FIRST(&clock->tests);

        end_test(clock, frames, page);
        if (!page->resident)
            forget(clock, page);
    }
}

/* A page that was used in its test period turns hot. Any other starts a test period. */
static void admit(struct clock_pro *clock, struct frames *frames, struct page *page, bool passed)
{
    enter(clock, page, passed, !passed);
    if (passed) {
        adapt(clock, true);
        run_hot_hand(clock, frames);
    }
}

static void loaded(struct policy *policy, struct frames *frames, frame_t frame)
{
    struct clock_pro *clock = policy->state;
    uint64_t id = frame_page_id(frames, frame);
    struct page *remembered = map_get(&clock->evicted, id);
    bool passed = remembered && !frame_was_prefetched(frames, frame);

    if (remembered)
        forget(clock, remembered);
    if (clock->memory < frames->held)
        clock->memory = frames->held;
    admit(clock, frames, new_page(clock, id, frame), passed);
    run_test_hand(clock, frames);
}

static void accessed(struct policy *policy, struct frames *frames, frame_t frame)
{
    struct clock_pro *clock = policy->state;

    if (clock->in_frame[frame]->unused) {
        clock->in_frame[frame]->unused = false;
        frame_test_and_clear_accessed(frames, frame);
    }
}

static void freed(struct policy *policy, struct frames *frames, frame_t frame)
{
    struct clock_pro *clock = policy->state;
    struct page *page = clock->in_frame[frame];

    if (page == clock->victim && page->in_test && !map_get(&clock->evicted, page->id)) {
        TAILQ_REMOVE(&clock->cold, page, in_cold);
        page->resident = false;
        map_put(&clock->evicted, page->id, page);
    } else {
        forget(clock, page);
    }
    clock->victim = NULL;
}

/* The cold hand: the first cold page with A clear. */
static frame_t choose_victim(struct policy *policy, struct frames *frames)
{
    struct clock_pro *clock = policy->state;

    /* Memory, to this policy, is the frames that it holds, and the OS may have taken some. */
    clock->memory = frames->held;
    while (clock->cold_target > 1 && clock->cold_target >= clock->memory)
        clock->cold_target--;
    if (TAILQ_EMPTY(&clock->cold))
        run_hot_hand(clock, frames);

    for (;;) {
        struct page *page = TAILQ_FIRST(&clock->cold);

        if (!test_and_clear_reuse(frames, page)) {
            clock->victim = page;
            return page->frame;
        }
        leave(clock, page);
        admit(clock, frames, page, page->in_test);
    }
}

static const struct policy_type clock_pro = {
    .api_version = POLICY_API_VERSION,
    .name = "clock-pro",
    .summary = "the first cold page with A clear; a page that is reused soon turns hot",
    .create = create,
    .destroy = destroy,
    .loaded = loaded,
    .accessed = accessed,
    .freed = freed,
    .choose_victim = choose_victim,
};
REGISTER_POLICY(clock_pro);
