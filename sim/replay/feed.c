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

static struct reference_stream *open_stream(struct kernel *kernel, const struct command *command)
{
    if (command->kind == COMMAND_TRACE)
        return command->trace->open(command->trace, kernel->config, kernel->error);

    struct touch *touch = reallocate(NULL, 1, sizeof *touch);
    bool single = command->kind == COMMAND_ACCESS;

    touch->stream = (struct reference_stream){.read = touch_read, .close = touch_close};
    touch->first = touch->next = command->address;
    touch->last = single ? command->address : command->address + command->size - 1;
    touch->page_mask = kernel->page_size - 1;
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
           (command->kind == COMMAND_TRACE && !command->trace->has_cues); /* see survey.h */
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

        if (command->kind == COMMAND_EXIT || command->kind == COMMAND_EXEC)
            break;
        feed->stream = makes_references(command) ? open_stream(kernel, command) : NULL;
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
        feed->stream = open_stream(process->kernel, command);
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
