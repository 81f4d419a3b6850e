#include "sim/engine/verify/shrink.h"

#include "model/base/allocate.h"

#include <stdlib.h>
#include <string.h>

/* A fault that needs thousands of steps is not worth minutes. */
#define MOST_CYCLES 4000000
#define MOST_TRIALS 1500

struct shrinker {
    struct script *best;
    struct script attempt;
    trial *steps_to_failure;
    void *context;
    uint64_t cycles, trials;
};

static bool is_tired(const struct shrinker *s)
{
    return s->cycles > MOST_CYCLES || s->trials > MOST_TRIALS;
}

/* Starts an attempt: the best script, less `count` steps from `first` on. */
static void copy_without(struct shrinker *s, size_t first, size_t count)
{
    struct step *steps = s->attempt.steps;

    s->attempt = *s->best;
    s->attempt.steps = steps;
    s->attempt.count -= count;
    memcpy(steps, s->best->steps, first * sizeof *steps);
    memcpy(steps + first, s->best->steps + first + count,
           (s->attempt.count - first) * sizeof *steps);
}

/* If the attempt still fails, it becomes the best, without what followed the failure. */
static bool keep_if_it_fails(struct shrinker *s)
{
    size_t count = is_tired(s) ? 0 : s->steps_to_failure(s->context, &s->attempt, &s->cycles);

    s->trials++;
    if (count) {
        memcpy(s->best->steps, s->attempt.steps, count * sizeof(struct step));
        s->best->count = count;
        s->best->noisy_pins = s->attempt.noisy_pins;
    }
    return count > 0;
}

/* In ever smaller pieces, and from the end: an early step may be needed only by a later one. */
static void drop_steps(struct shrinker *s)
{
    for (size_t size = s->best->count / 2; size; size = size > 4 ? size / 2 : size - 1) {
        for (size_t end = s->best->count; end && !is_tired(s);) {
            size_t count = min_u64(size, end);

            end -= count;
            copy_without(s, end, count);
            keep_if_it_fails(s);
            end = min_u64(end, s->best->count);
        }
    }
}

static void drop_noise(struct shrinker *s)
{
    for (unsigned size = 64; size; size /= 2) {
        for (unsigned first = 0; first < 64; first += size) {
            uint64_t pins = UINT64_MAX >> (64 - size) << first;

            copy_without(s, 0, 0);
            s->attempt.noisy_pins &= ~pins;
            if (s->best->noisy_pins & pins)
                keep_if_it_fails(s);
        }
    }
}

enum plainness { NO_STALLS, NO_HURRY, NO_REFUSAL, NO_MXR, NO_SUM, UPDATING, A_LOAD, PLAINNESSES };

/* Returns false if the step was plain already. */
static bool make_plain(struct step *step, enum plainness way)
{
#define CHANGE(member, value) (step->member != (value) ? (step->member = (value), 1) : 0)
    switch (way) {
    case NO_STALLS:
        return CHANGE(patience, 0);
    case NO_HURRY:
        return CHANGE(cue, WHEN_IDLE) + CHANGE(delay, 0);
    case NO_REFUSAL:
        return CHANGE(refused_access, 0) + CHANGE(refuses_writes, false);
    case NO_MXR:
        return CHANGE(asked.context.mxr, false);
    case NO_SUM:
        return CHANGE(asked.context.sum, false);
    case UPDATING:
        return step->kind == STEP_REQUEST && CHANGE(asked.context.update_ad, true);
    default:
        return CHANGE(asked.op, ACCESS_LOAD);
    }
}

static void make_steps_plain(struct shrinker *s, enum plainness way, size_t first, size_t end)
{
    bool changed = false;

    copy_without(s, 0, 0);
    for (size_t i = first; i < end; i++)
        changed |= make_plain(&s->attempt.steps[i], way);
    if (changed)
        keep_if_it_fails(s);
}

void shrink(struct script *script, trial *steps_to_failure, void *context)
{
    struct shrinker s = {.best = script,
                         .attempt.steps = allocate(script->count + 1, sizeof(struct step)),
                         .steps_to_failure = steps_to_failure,
                         .context = context};

    for (size_t before = SIZE_MAX; script->count < before && !is_tired(&s);) {
        before = script->count;
        /* Without stalls and hurry, a step's timing no longer depends on the steps before it. */
        for (enum plainness way = NO_STALLS; way <= NO_REFUSAL; way++)
            make_steps_plain(&s, way, 0, script->count);
        drop_steps(&s);
        drop_noise(&s);
        for (size_t i = 0; i < script->count && !is_tired(&s); i++) {
            for (enum plainness way = 0; way < PLAINNESSES && i < script->count; way++)
                make_steps_plain(&s, way, i, i + 1);
        }
    }
    free(s.attempt.steps);
}
