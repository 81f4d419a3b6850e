#include "sim/replay/cast.h"

#include "model/base/allocate.h"
#include "model/os/pager/syscalls.h"
#include "sim/replay/execute.h"
#include "sim/replay/survey.h"

#include <inttypes.h>
#include <stdlib.h>

struct cast {
    struct processor *processor;
    const struct program *program;
    const struct command *command;
    struct reference_stream *stream; /* NULL when the trace is over */
    const struct cue *cue;           /* read, and not yet obeyed */
    uint64_t cues_obeyed;
    struct survey survey;

    /* From the trace's number for a process to its thread. One that our OS has killed stays here,
     * so that the rest of its part is passed over. */
    struct map members;
    struct thread *unclaimed; /* the first, until the trace names a process */
    struct thread *current;   /* as far as the trace has been read */
    struct thread *in_turn;   /* the one that may run */
    struct timer handover;    /* set when that one has ended */
    struct cast *next;
};

static bool is_alive(const struct thread *thread)
{
    return thread && thread->process->state != PROCESS_ENDED;
}

static bool has_room(const struct cast *cast)
{
    struct kernel *kernel = cast->processor->kernel;

    return processes_have_room(kernel) ||
           fail(kernel->error,
                "%s: it starts more processes than the %u that a run may have; stop earlier with "
                "--limit%s",
                cast->command->trace->name, MAX_PROCESSES,
                cast->command->trace->of_program ? ""
                                                 : ", or correct --columns if the ids are wrong");
}

static struct thread *enlist(struct cast *cast, struct process *process, uint64_t number)
{
    struct thread *thread = processor_thread(cast->processor, process);

    thread->cast = cast;
    thread->command = cast->command;
    map_put(&cast->members, number, thread);
    if (is_alive(thread) && thread != cast->in_turn)
        scheduler_block(process, PROCESS_FOR_TURN, NULL);
    return thread;
}

/* The process that the cue names, which is started if need be. NULL on a failure. */
static struct thread *member(struct cast *cast, const struct cue *cue)
{
    struct thread *thread = map_get(&cast->members, cue->process);

    if (thread || (!cast->unclaimed && !has_room(cast)))
        return thread;

    struct kernel *kernel = cast->processor->kernel;
    struct process *process =
        cast->unclaimed ? cast->unclaimed->process : process_start(kernel, cast->program);
    char *name = cue->text ? copy_text(cue->text) : format_text("pid%" PRIu64, cue->process);

    cast->unclaimed = NULL;
    process_rename(process, name);
    free(name);
    kernel->memory->open_to_trace(process);
    return enlist(cast, process, cue->process);
}

static void end_member(struct cast *cast, const struct cue *cue)
{
    struct thread *thread = map_get(&cast->members, cue->process);

    if (is_alive(thread))
        process_end(thread->process, cue->end, cue->text);
    map_remove(&cast->members, cue->process);
}

static void fork_member(struct cast *cast, const struct cue *cue)
{
    if (!is_alive(cast->current)) {
        map_put(&cast->members, cue->process, cast->current);
    } else if (has_room(cast)) {
        struct process *child = thread_fork(cast->processor, cast->current, cast->program);

        memory_leave_shared_pages(child);
        process_rename(child, cue->text);
        enlist(cast, child, cue->process);
    }
}

static void obey(struct cast *cast, const struct cue *cue)
{
    struct processor *processor = cast->processor;
    struct thread *thread = cast->current;

    if (cue->kind == CUE_SWITCH) {
        cast->current = member(cast, cue);
    } else if (cue->kind == CUE_START) {
        member(cast, cue);
    } else if (cue->kind == CUE_END) {
        end_member(cast, cue);
    } else if (cue->kind == CUE_FORK) {
        fork_member(cast, cue);
    } else if (!is_alive(thread) || processor->kernel->config->paging.own_pager) {
        return; /* a user's pager sees only references, as if every page were on the disk */
    } else if (cue->kind == CUE_EXEC) {
        thread_exec(processor, thread, cast->program);
        process_rename(thread->process, cue->text);
    } else if (cue->kind == CUE_CALL) {
        thread_change_memory(processor, thread, &cue->call);
    } else {
        thread_move_memory(processor, thread, &cue->call, cue->to);
    }
}

static void hand_out_future(struct cast *cast, const struct cue *cue)
{
    struct future *future = map_get(&cast->survey.futures, cast->cues_obeyed);

    if (!future)
        return;

    struct thread *thread =
        cue->kind == CUE_EXEC ? cast->current : map_get(&cast->members, cue->process);

    if (is_alive(thread)) {
        future_destroy(&thread->process->future);
        thread->process->future = *future;
        *future = (struct future){0};
    }
}

static bool is_system_call(const struct cue *cue)
{
    return cue->kind != CUE_SWITCH && cue->kind != CUE_START && cue->kind != CUE_END;
}

static void pass_the_turn(struct cast *cast)
{
    if (cast->in_turn == cast->current)
        return;
    if (is_alive(cast->in_turn))
        scheduler_block(cast->in_turn->process, PROCESS_FOR_TURN, NULL);
    cast->in_turn = cast->current;
    scheduler_wake(cast->in_turn->process);
}

static void close_cast(struct cast *cast)
{
    struct kernel *kernel = cast->processor->kernel;

    if (!cast->stream)
        return;
    cast->stream->close(cast->stream);
    cast->stream = NULL;
    timer_cancel(&kernel->timers, &cast->handover);
    kernel->processes.more_to_come--;
    for (size_t i = 0; i < kernel->processes.count; i++) {
        struct thread *thread = cast->processor->threads[i];

        if (is_alive(thread) && thread->cast == cast)
            process_exit(thread->process);
    }
}

void cast_go_on(struct cast *cast)
{
    struct kernel *kernel = cast->processor->kernel;

    while (!failed(kernel->error) && kernel->references < kernel->config->limit) {
        const struct reference *batch;
        size_t count = cast->cue ? 0 : cast->stream->read(cast->stream, &batch, kernel->error);

        if (count > 0 && !is_alive(cast->current))
            continue;
        if (count > 0) {
            cast->current->feed.next = batch;
            cast->current->feed.end = batch + count;
            pass_the_turn(cast);
            return;
        }
        cast->cue = cast->stream->cue;
        if (!cast->cue)
            break;
        /* A process makes its calls in its own turn, when it is sure to be in memory. */
        if (is_system_call(cast->cue) && is_alive(cast->current) &&
            cast->current != cast->in_turn) {
            pass_the_turn(cast);
            return;
        }
        obey(cast, cast->cue);
        hand_out_future(cast, cast->cue);
        cast->cue = NULL;
        cast->cues_obeyed++;
    }
    close_cast(cast);
}

static void hand_over(struct timer *timer)
{
    struct cast *cast = CONTAINER_OF(timer, struct cast, handover);

    if (!is_alive(cast->in_turn))
        cast_go_on(cast);
}

/* The OS may be in the middle of killing it, so the trace goes on from a timer. */
void cast_member_ended(struct cast *cast)
{
    struct kernel *kernel = cast->processor->kernel;

    if (cast->stream && !is_alive(cast->in_turn))
        timer_set(&kernel->timers, &cast->handover, kernel->now);
}

void cast_open(struct processor *processor, struct thread *thread, struct trace *trace)
{
    struct kernel *kernel = processor->kernel;
    struct cast *cast = allocate(1, sizeof *cast);

    *cast = (struct cast){
        .processor = processor,
        .program = thread->process->program,
        .command = thread->process->program->commands,
        .survey = survey_of(trace, kernel),
        .unclaimed = thread,
        .in_turn = thread,
        .handover.fire = hand_over,
        .next = processor->casts,
    };
    processor->casts = thread->cast = cast;
    cast->stream = trace->open(trace, kernel->config, kernel->error);
    kernel->processes.more_to_come += cast->stream != NULL;
    for (size_t i = 0; i < cast->survey.starter_count; i++)
        member(cast, &cast->survey.starters[i]);
    /* At once, while the thread is sure to be alive to play the first process. */
    if (cast->stream)
        cast_go_on(cast);
}

void casts_close(struct processor *processor)
{
    for (struct cast *cast = processor->casts; cast; cast = cast->next)
        close_cast(cast);
}

void casts_destroy(struct processor *processor)
{
    while (processor->casts) {
        struct cast *cast = processor->casts;

        processor->casts = cast->next;
        survey_destroy(&cast->survey);
        map_clear(&cast->members);
        free(cast);
    }
}
