#include "sim/replay/survey.h"

#include "model/base/allocate.h"

#include <stdlib.h>

struct surveyor {
    struct survey survey;
    struct map alive; /* from the trace's number for a process to its future */
    uint64_t current, cues;
    bool all_from_the_start;
};

static void begin_future(struct surveyor *surveyor, uint64_t process)
{
    struct future *future = allocate(1, sizeof *future);

    map_put(&surveyor->alive, process, future);
    map_put(&surveyor->survey.futures, surveyor->cues, future);
}

static void add_starter(struct survey *survey, const struct cue *cue)
{
    survey->starters =
        make_room(survey->starters, survey->starter_count, &survey->starter_capacity, sizeof *cue);
    survey->starters[survey->starter_count++] =
        (struct cue){.process = cue->process, .text = cue->text ? copy_text(cue->text) : NULL};
}

static void forget_starters(struct survey *survey)
{
    while (survey->starter_count > 0)
        free((char *)survey->starters[--survey->starter_count].text);
}

static void follow(struct surveyor *surveyor, const struct cue *cue)
{
    bool may_start = cue->kind == CUE_SWITCH || cue->kind == CUE_START || cue->kind == CUE_FORK;

    if (may_start && !map_get(&surveyor->alive, cue->process)) {
        begin_future(surveyor, cue->process);
        add_starter(&surveyor->survey, cue);
    }
    if (cue->kind == CUE_SWITCH)
        surveyor->current = cue->process;
    else
        surveyor->all_from_the_start = false;
    if (cue->kind == CUE_EXEC)
        begin_future(surveyor, surveyor->current);
    if (cue->kind == CUE_END)
        map_remove(&surveyor->alive, cue->process);
    surveyor->cues++;
}

/* What lies past --limit is not part of the run, nor is what follows one process too many. */
static void read_through(struct surveyor *surveyor, struct reference_stream *stream,
                         struct kernel *kernel, bool reads_ahead)
{
    uint64_t made = 0, room = kernel->config->limit - kernel->references;

    while (made < room && surveyor->survey.starter_count <= MAX_PROCESSES &&
           (reads_ahead || surveyor->all_from_the_start)) {
        const struct reference *batch;
        size_t count = min_u64(stream->read(stream, &batch, kernel->error), room - made);
        struct future *future = map_get(&surveyor->alive, surveyor->current);

        if (count == 0 && !stream->cue)
            break;
        if (count == 0)
            follow(surveyor, stream->cue);
        else if (future && reads_ahead)
            future_append_at(future, batch, count, made);
        made += count;
    }
}

struct survey survey_of(struct trace *trace, struct kernel *kernel)
{
    bool reads_ahead = kernel->replacement.type && kernel->replacement.type->reads_ahead;
    struct surveyor surveyor = {
        .all_from_the_start = kernel->config->processes.scope == SCOPE_LOCAL && !trace->of_program};
    struct reference_stream *stream = reads_ahead || surveyor.all_from_the_start
                                          ? trace->open(trace, kernel->config, kernel->error)
                                          : NULL;

    if (stream) {
        read_through(&surveyor, stream, kernel, reads_ahead);
        stream->close(stream);
    }
    MAP_FOREACH (slot, &surveyor.survey.futures)
        future_index(slot->value, kernel->page_shift, kernel->references);
    if (!surveyor.all_from_the_start)
        forget_starters(&surveyor.survey);
    map_clear(&surveyor.alive);
    return surveyor.survey;
}

void survey_destroy(struct survey *survey)
{
    MAP_FOREACH (slot, &survey->futures) {
        future_destroy(slot->value);
        free(slot->value);
    }
    map_clear(&survey->futures);
    forget_starters(survey);
    free(survey->starters);
}
