#include "sim/replay/references.h"

#include "sim/replay/reference_steps.h"
#include "sim/replay/stretch.h"

#include <inttypes.h>

/* A sound MMU traps a few times at most: for the TLB, for the page, and for the TLB again. */
#define MAX_TRAPS 16U

#define EVERY_REFERENCE                                                                            \
    (EVENT_BIT(EVENT_BEGIN) | EVENT_BIT(EVENT_ATTEMPT) | EVENT_BIT(EVENT_REFERENCE))

static void take_off(struct processor *processor, struct thread *thread,
                     const struct attempt *attempt, cycles_t began)
{
    struct process *process = thread->process;

    thread->reference = (struct reference_event){
        .number = processor->kernel->references,
        .process = process->result.name,
        .va = attempt->va,
        .op = attempt->op,
        .value = attempt->op == ACCESS_STORE ? attempt->value : 0,
        .frame = NO_FRAME,
    };
    thread->in_flight = true;
    thread->began = began;
    thread->traps = 0;
    processor->in_flight++;
    process->fault.gravest = FAULT_NONE;
    process->fault.victim = NO_PAGE;
}

static void land(struct processor *processor, struct thread *thread)
{
    struct reference_event *reference = &thread->reference;

    reference->fault = thread->process->fault.gravest;
    reference->victim = thread->process->fault.victim;
    reference->cycles = processor->kernel->now - thread->began;
    thread->in_flight = false;
    processor->in_flight--;
    if (observed(processor->kernel->observers, EVENT_REFERENCE))
        notify(processor->kernel->observers,
               &(struct event){.kind = EVENT_REFERENCE, .reference = reference});
}

void reference_abandon(struct processor *processor, struct thread *thread)
{
    land(processor, thread);
}

static void hardware_failed(struct processor *processor, const struct thread *thread,
                            const char *what)
{
    fail_check(processor->kernel->error,
               "reference %" PRIu64 " of %s, to 0x%" PRIx64 ": the MMU %s",
               thread->reference.number, thread->reference.process, thread->reference.va, what);
}

static void mismatch(struct kernel *kernel, struct thread *thread, uint8_t wanted,
                     const struct command *expectation)
{
    ++*(expectation ? &kernel->counters->failed_expectations : &kernel->counters->data_errors);
    notify(kernel->observers,
           &(struct event){.kind = EVENT_MISMATCH,
                           .mismatch = {&thread->reference, wanted,
                                        expectation ? thread->process->program->file : NULL,
                                        expectation ? expectation->line : 0}});
}

static void complete(struct processor *processor, struct thread *thread,
                     const struct attempt *attempt)
{
    struct kernel *kernel = processor->kernel;
    const struct command *command = thread->command;
    struct shadow *shadow = &processor->shadow;
    uint64_t frame = attempt->pa >> kernel->page_shift;

    thread->reference.pa = attempt->pa;
    thread->reference.value = attempt->value;
    thread->reference.frame = frame < kernel->frames.count ? (frame_t)frame : NO_FRAME;
    if (attempt->pa >= processor->user_memory_end) {
        hardware_failed(processor, thread, "gave a physical address outside user memory");
        return;
    }
    if (!agrees(shadow, attempt, attempt->op == ACCESS_STORE)) {
        const uint8_t *byte = shadow_byte(shadow, attempt->va, false);

        if (!byte) {
            hardware_failed(processor, thread,
                            "allowed an access to an address that is not mapped");
            return;
        }
        mismatch(kernel, thread, *byte, NULL);
    }
    if (kernel->replacement.accessed)
        stamp(kernel, attempt->pa);
    if (command->kind == COMMAND_ACCESS && command->value != NO_VALUE &&
        attempt->value != command->value)
        mismatch(kernel, thread, (uint8_t)command->value, command);
    land(processor, thread);
}

static void attempt_again(struct processor *processor, struct thread *thread,
                          struct attempt *attempt)
{
    struct kernel *kernel = processor->kernel;

    if (thread->traps && observed(kernel->observers, EVENT_RESTART))
        notify(kernel->observers,
               &(struct event){.kind = EVENT_RESTART, .begin = &thread->reference});
    *attempt = (struct attempt){
        .va = thread->reference.va, .op = thread->reference.op, .value = thread->reference.value};

    cycles_t cycles = processor->engine->attempt(processor->engine, attempt);

    kernel->now += cycles;
    if (observed(kernel->observers, EVENT_ATTEMPT))
        notify(kernel->observers,
               &(struct event){.kind = EVENT_ATTEMPT, .attempt = {attempt, cycles}});
}

/* Traps and tries again until the reference completes, or its process blocks or ends. */
static void follow_through(struct processor *processor, struct thread *thread,
                           struct attempt *attempt)
{
    struct kernel *kernel = processor->kernel;

    while (attempt->outcome != OUTCOME_DONE) {
        if (attempt->outcome == OUTCOME_ACCESS_FAULT)
            hardware_failed(processor, thread,
                            "gave an access fault, though every table and frame is in RAM");
        else if (++thread->traps > MAX_TRAPS)
            hardware_failed(processor, thread, "keeps faulting on an access that is allowed");
        if (failed(kernel->error) || !kernel->memory->trap(thread->process, attempt))
            return;
        attempt_again(processor, thread, attempt);
    }
    complete(processor, thread, attempt);
}

void reference_restart(struct processor *processor, struct thread *thread)
{
    struct attempt attempt;

    attempt_again(processor, thread, &attempt);
    follow_through(processor, thread, &attempt);
}

/* One reference, with every step shown to the observers. */
static void make_one(struct processor *processor, struct thread *thread)
{
    struct kernel *kernel = processor->kernel;
    struct process *process = thread->process;
    const struct command *command = thread->command;
    const struct reference *reference = thread->feed.next++;
    struct attempt attempt = {
        .va = reference->va, .op = reference->op, .value = value_to_store(++kernel->references)};
    struct reference_tally tally = {0};

    process->references++;
    tally_reference(&tally, reference->op, reference->starts_record);
    count_references(process, &tally);
    if (command->kind == COMMAND_ACCESS && command->value != NO_VALUE)
        attempt.value = (uint8_t)command->value;
    if (future_remains(&process->future))
        future_advance(&process->future);
    take_off(processor, thread, &attempt, kernel->now);
    notify(kernel->observers, &(struct event){.kind = EVENT_BEGIN, .begin = &thread->reference});

    attempt_again(processor, thread, &attempt);
    thread->reference.tlb_hit = attempt.tlb_hit;
    count_lookups(process, 1, !attempt.tlb_hit);
    follow_through(processor, thread, &attempt);
}

void reference_follow_up(struct processor *processor, struct thread *thread,
                         struct attempt *attempt, cycles_t began)
{
    take_off(processor, thread, attempt, began);
    thread->reference.tlb_hit = attempt->tlb_hit;
    follow_through(processor, thread, attempt);
}

void references_make(struct processor *processor, struct thread *thread, uint64_t most)
{
    struct kernel *kernel = processor->kernel;
    struct feed *feed = &thread->feed;
    const struct reference *end = feed->next + min_u64(most, (size_t)(feed->end - feed->next));

    if ((kernel->observers->wanted & EVERY_REFERENCE) || future_remains(&thread->process->future) ||
        thread->command->kind == COMMAND_ACCESS) {
        do {
            make_one(processor, thread);
        } while (thread->traps == 0 && feed->next < end &&
                 !timers_are_due(&kernel->timers, kernel->now) && !failed(kernel->error));
    } else {
        do {
            stretch_make(processor, thread, end);
        } while (kernel->scheduler.running == thread->process && feed->next < end &&
                 kernel_is_quiet(kernel) && !failed(kernel->error));
    }
}
