#include "sim/replay/feed.h"

#include "model/base/allocate.h"

#include <stdlib.h>

#define TOUCH_BATCH 256U

/* One reference to each page of a range, over and over. A single access is the smallest case. */
struct touch {
    struct reference_stream stream;
    vaddr_t first, last, next, page_mask;
    uint64_t passes;
    enum access op;
    struct reference batch[TOUCH_BATCH];
};

static size_t touch_read(struct reference_stream *stream, const struct reference **batch,
                         struct error *error)
{
    struct touch *touch = CONTAINER_OF(stream, struct touch, stream);
    size_t count = 0;

    (void)error;
    while (count < TOUCH_BATCH && touch->passes > 0) {
        vaddr_t page_end = touch->next | touch->page_mask;

        touch->batch[count++] = (struct reference){touch->next, (uint8_t)touch->op, true};
        touch->next = page_end < touch->last ? page_end + 1 : touch->first;
        touch->passes -= page_end >= touch->last;
    }
    *batch = touch->batch;
    return count;
}

static void touch_close(struct reference_stream *stream)
{
    free(CONTAINER_OF(stream, struct touch, stream));
}

bool feed_needs_cast(const struct process *process, const struct command *command)
{
    return command->kind == COMMAND_TRACE && command->trace->has_cues &&
           process->program->command_count == 1 &&
           process->kernel->config->mmu.mode != MODE_BASE_LIMIT;
}

/* A trace with cues, as the references of its one process. */
struct solo {
    struct reference_stream stream, *inner;
    const struct process *process;
    const char *name;
    bool has_number;
    uint64_t number;
};

static bool refuse_second_process(const struct solo *solo, struct error *error)
{
    const struct program *program = solo->process->program;

    if (program->command_count == 1)
        return fail(
            error,
            "%s: a trace of several processes needs a mode with pages, which base-limit is not",
            solo->name);
    return fail(error, "%s:%u: %s has several processes, so it must be the only command of %s",
                program->file, program->line, solo->name, program->name);
}

static size_t solo_read(struct reference_stream *stream, const struct reference **batch,
                        struct error *error)
{
    struct solo *solo = CONTAINER_OF(stream, struct solo, stream);
    size_t count;

    while ((count = solo->inner->read(solo->inner, batch, error)) == 0 && solo->inner->cue) {
        if (solo->inner->cue->kind != CUE_SWITCH)
            continue;
        if (solo->has_number && solo->inner->cue->process != solo->number)
            return refuse_second_process(solo, error);
        solo->has_number = true;
        solo->number = solo->inner->cue->process;
    }
    return count;
}

static void solo_close(struct reference_stream *stream)
{
    struct solo *solo = CONTAINER_OF(stream, struct solo, stream);

    solo->inner->close(solo->inner);
    free(solo);
}

static struct reference_stream *open_trace(const struct process *process, struct trace *trace)
{
    struct reference_stream *inner =
        trace->open(trace, process->kernel->config, process->kernel->error);

    if (!inner || !trace->has_cues)
        return inner;

    struct solo *solo = allocate(1, sizeof *solo);

    *solo = (struct solo){.stream = {.read = solo_read, .close = solo_close},
                          .inner = inner,
                          .process = process,
                          .name = trace->name};
    return &solo->stream;
}

static struct reference_stream *open_stream(const struct process *process,
                                            const struct command *command)
{
    if (command->kind == COMMAND_TRACE)
        return open_trace(process, command->trace);

    struct touch *touch = reallocate(NULL, 1, sizeof *touch);
    bool single = command->kind == COMMAND_ACCESS;

    touch->stream = (struct reference_stream){.read = touch_read, .close = touch_close};
    touch->first = touch->next = command->address;
    touch->last = single ? command->address : command->address + command->size - 1;
    touch->page_mask = process->kernel->page_size - 1;
    touch->passes = single ? 1 : command->size ? command->times : 0;
    touch->op = command->op;
    return &touch->stream;
}

static void close_stream(struct feed *feed)
{
    if (feed->stream)
        feed->stream->close(feed->stream);
    feed->stream = NULL;
    feed->next = feed->end = NULL;
}

bool feed_has_more(struct feed *feed, struct error *error)
{
    if (feed->next != feed->end)
        return true;

    size_t count = feed->stream ? feed->stream->read(feed->stream, &feed->next, error) : 0;

    if (count > 0)
        feed->end = feed->next + count;
    else
        close_stream(feed);
    return count > 0;
}

static bool makes_references(const struct command *command)
{
    return command->kind == COMMAND_ACCESS || command->kind == COMMAND_TOUCH ||
           command->kind == COMMAND_TRACE;
}

/* What lies past --limit is not part of the run, so it is not part of the future. */
void feed_read_ahead(struct feed *feed, struct process *process)
{
    struct kernel *kernel = process->kernel;
    const struct program *program = process->program;
    struct future *future = &process->future;
    uint64_t room = kernel->config->limit - kernel->references;

    feed->lengths = allocate(program->command_count, sizeof *feed->lengths);
    for (size_t i = 0; i < program->command_count && room > 0 && !failed(kernel->error); i++) {
        const struct command *command = &program->commands[i];

        if (command->kind == COMMAND_EXIT || command->kind == COMMAND_EXEC ||
            feed_needs_cast(process, command))
            break;
        feed->stream = makes_references(command) ? open_stream(process, command) : NULL;
        while (room > 0 && feed_has_more(feed, kernel->error)) {
            size_t count = min_u64((size_t)(feed->end - feed->next), room);

            future_append(future, feed->next, count);
            feed->lengths[i] += count;
            feed->next += count;
            room -= count;
        }
        close_stream(feed);
    }
    future_index(future, kernel->page_shift, kernel->references);
}

void feed_open(struct feed *feed, struct process *process, const struct command *command)
{
    if (!feed->lengths) {
        feed->stream = open_stream(process, command);
    } else if (feed->lengths[command - process->program->commands] > 0) {
        feed->next = process->future.references + process->future.position;
        feed->end = feed->next + feed->lengths[command - process->program->commands];
    }
}

void feed_destroy(struct feed *feed)
{
    close_stream(feed);
    free(feed->lengths);
    feed->lengths = NULL;
}
