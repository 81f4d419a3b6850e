#include "sim/replay/stretch.h"

#include "model/hw/shortcuts.h"
#include "sim/replay/reference_steps.h"
#include "sim/replay/references.h"

struct stretch {
    struct processor *processor;
    struct process *process;
    const struct reference *next, *end;
    struct reference_tally tally;
};

static inline void advance(struct kernel *kernel, struct process *process, uint64_t references,
                           cycles_t cycles)
{
    kernel->now += cycles;
    kernel->references += references;
    process->references += references;
}

/* The end of the references that begin before the next timer, if each takes the same time. */
static const struct reference *before_timer(const struct stretch *stretch, cycles_t each)
{
    const struct kernel *kernel = stretch->processor->kernel;

    if (kernel->timers.next_due == NEVER)
        return stretch->end;
    if (timers_are_due(&kernel->timers, kernel->now))
        return stretch->next;
    return stretch->next + min_u64((uint64_t)(stretch->end - stretch->next),
                                   divide_up(kernel->timers.next_due - kernel->now, each));
}

/* Makes references for as long as the twin has a shortcut and the shadow copy has the same byte at
 * hand, and returns the first that is left. A policy that stamps may look at the time or set a
 * timer, so time moves on with each reference; otherwise that is left to the caller. */
__attribute__((always_inline)) static inline const struct reference *
take_shortcuts(struct stretch *stretch, const struct reference *end, bool stamps)
{
    struct processor *processor = stretch->processor;
    struct kernel *kernel = processor->kernel;
    struct shortcuts *shortcuts = processor->engine->shortcuts;
    const struct shadow *shadow = &processor->shadow;
    const struct reference *next = stretch->next;
    uint64_t used = *shortcuts->last_stamp;
    cycles_t each = shortcut_cycles(shortcuts);

    for (; next < end && !(stamps && timers_are_due(&kernel->timers, kernel->now)); next++) {
        vaddr_t va = next->va;
        size_t op = next->op;
        page_t page = va >> SHADOW_GRANULE_SHIFT;
        const struct shortcut *shortcut = shortcut_for(shortcuts, page);

        if (!shortcut_serves(shortcut, page, op) || !shadow_has(shadow, page, op == ACCESS_STORE))
            break;

        uint8_t *byte = shortcut_byte(shortcut, va);
        uint8_t *copy = shadow_at(shadow, page, va);

        if (op == ACCESS_STORE)
            *byte = *copy = value_to_store(kernel->references + 1 +
                                           (stamps ? 0 : (uint64_t)(next - stretch->next)));
        else if (*byte != *copy)
            break;
        *shortcut->used = ++used;
        tally_reference(&stretch->tally, op, next->starts_record);
        if (stamps) {
            advance(kernel, stretch->process, 1, each);
            stamp(kernel, va + shortcut->to_pa);
        }
    }
    return next;
}

/* Each loop is a function of its own, so that it has all of the host's registers. */
__attribute__((noinline)) static const struct reference *take_stamped(struct stretch *stretch)
{
    return take_shortcuts(stretch, stretch->end, true);
}

__attribute__((noinline)) static const struct reference *take_plain(struct stretch *stretch,
                                                                    const struct reference *end)
{
    return take_shortcuts(stretch, end, false);
}

static void make_hits(struct stretch *stretch, bool stamps)
{
    struct shortcuts *shortcuts = stretch->processor->engine->shortcuts;
    cycles_t each = shortcut_cycles(shortcuts);
    const struct reference *left =
        stamps ? take_stamped(stretch) : take_plain(stretch, before_timer(stretch, each));
    uint64_t hits = (uint64_t)(left - stretch->next);

    if (!stamps)
        advance(stretch->processor->kernel, stretch->process, hits, hits * each);
    shortcuts_taken(shortcuts, hits);
    stretch->next = left;
}

/* Whether the attempt completed the reference, with the right byte. */
static inline bool succeeded(struct processor *processor, const struct attempt *attempt)
{
    if (attempt->outcome != OUTCOME_DONE || attempt->pa >= processor->user_memory_end)
        return false;
    return attempt->op == ACCESS_STORE ? agrees(&processor->shadow, attempt, true)
                                       : agrees(&processor->shadow, attempt, false);
}

void stretch_make(struct processor *processor, struct thread *thread, const struct reference *end)
{
    struct kernel *kernel = processor->kernel;
    struct engine *engine = processor->engine;
    struct stretch stretch = {processor, thread->process, thread->feed.next, end, {{0}, 0}};
    bool stamps = kernel->replacement.accessed != NULL;
    bool shortcuts = engine->shortcuts && kernel->page_shift == SHADOW_GRANULE_SHIFT;
    struct attempt attempt = {0};
    uint64_t tlb_misses = 0;
    cycles_t cycles;
    bool done;

    do {
        const struct reference *reference = stretch.next++;

        attempt.va = reference->va;
        attempt.op = reference->op;
        tally_reference(&stretch.tally, reference->op, reference->starts_record);
        kernel->references++;
        thread->process->references++;
        if (attempt.op == ACCESS_STORE)
            attempt.value = value_to_store(kernel->references);
        cycles = engine->attempt(engine, &attempt);
        kernel->now += cycles;
        tlb_misses += !attempt.tlb_hit;
        done = succeeded(processor, &attempt);
        if (done && stamps)
            stamp(kernel, attempt.pa);
        if (done && shortcuts)
            make_hits(&stretch, stamps);
    } while (done && stretch.next < end && !timers_are_due(&kernel->timers, kernel->now));

    thread->feed.next = stretch.next;
    count_lookups(stretch.process, count_references(stretch.process, &stretch.tally), tlb_misses);
    if (!done)
        reference_follow_up(processor, thread, &attempt, kernel->now - cycles);
}
