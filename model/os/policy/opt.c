/* Belady's optimal policy: evict the page whose next use is furthest ahead. No real OS knows
 * that, but it is the bound that the others are measured against. */
#include "model/os/policy/support/ranking.h"

#include <inttypes.h>
#include <stdio.h>

#define AFTER_CLEAN_PAGES (UINT64_C(1) << 63)

struct opt {
    struct ranking ranking;
    bool clean_first;
    uint64_t uses;
    uint64_t last_use[];
};

static void note_next_use(const struct policy *policy, const struct frames *frames, frame_t frame,
                          char note[POLICY_NOTE_SIZE])
{
    uint64_t next_use = frame_next_use(frames, frame);

    if (next_use == NEVER_USED_AGAIN)
        snprintf(note, POLICY_NOTE_SIZE, "never");
    else
        snprintf(note, POLICY_NOTE_SIZE, "%" PRIu64, next_use);
}

static bool create(struct policy *policy, struct frames *frames)
{
    struct opt *opt = policy_new_state(policy, frames, sizeof *opt, sizeof *opt->last_use);

    if (!opt)
        return false;
    opt->clean_first = strcmp(policy_setting(policy, "ties")->value, "clean") == 0;
    policy->shows = (struct policy_display){.note_heading = "next use", .note = note_next_use};
    return ranking_init(&opt->ranking, frames);
}

static void destroy(struct policy *policy)
{
    struct opt *opt = policy->state;

    ranking_release(&opt->ranking);
    free(opt);
}

static void loaded(struct policy *policy, struct frames *frames, frame_t frame)
{
    struct opt *opt = policy->state;

    opt->last_use[frame] = ++opt->uses;
    ranking_add(&opt->ranking, frame);
}

static void accessed(struct policy *policy, struct frames *frames, frame_t frame)
{
    struct opt *opt = policy->state;

    opt->last_use[frame] = ++opt->uses;
    ranking_mark(&opt->ranking, frame);
}

static void freed(struct policy *policy, struct frames *frames, frame_t frame)
{
    struct opt *opt = policy->state;

    ranking_remove(&opt->ranking, frame);
}

static void cleaned(struct policy *policy, struct frames *frames, frame_t frame)
{
    struct opt *opt = policy->state;

    ranking_mark(&opt->ranking, frame);
}

static struct rank furthest_first(struct policy *policy, struct frames *frames, frame_t frame)
{
    const struct opt *opt = policy->state;
    uint64_t next_use = frame_next_use(frames, frame);
    struct rank rank = {.key = NEVER_USED_AGAIN - next_use, .tie = opt->last_use[frame]};

    if (next_use == NEVER_USED_AGAIN && opt->clean_first && frame_peek_dirty(frames, frame))
        rank.tie += AFTER_CLEAN_PAGES;
    return rank;
}

static frame_t choose_victim(struct policy *policy, struct frames *frames)
{
    struct opt *opt = policy->state;

    return ranking_first(&opt->ranking, furthest_first, policy, frames);
}

static const struct policy_type opt_policy = {
    .api_version = POLICY_API_VERSION,
    .name = "opt",
    .summary = "the page whose next use is furthest ahead",
    .reads_ahead = true,
    .parameters = {{.key = "ties",
                    .default_value = "lru",
                    .choices = "lru|clean",
                    .summary = "which goes first among pages never used again"}},
    .create = create,
    .destroy = destroy,
    .loaded = loaded,
    .accessed = accessed,
    .freed = freed,
    .cleaned = cleaned,
    .choose_victim = choose_victim,
};
REGISTER_POLICY(opt_policy);
