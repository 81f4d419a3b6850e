#include "sim/input/program/lackey_stream.h"

#include "model/base/allocate.h"

#include <stdlib.h>

struct lackey_stream {
    struct reference_stream stream, *log;
    const struct valgrind *valgrind;
    bool begun, ended;
    struct cue beginning;
    struct ending ending;
};

static size_t read_batch(struct reference_stream *base, const struct reference **batch,
                         struct error *error)
{
    struct lackey_stream *stream = CONTAINER_OF(base, struct lackey_stream, stream);

    base->cue = stream->begun ? NULL : &stream->beginning;
    stream->begun = true;
    if (base->cue || stream->ended)
        return 0;

    size_t count = stream->log->read(stream->log, batch, error);

    stream->ended = count == 0;
    if (stream->ended && !failed(error))
        base->cue = ending_by(&stream->ending, stream->beginning.process, stream->valgrind->signal);
    return count;
}

static void close_stream(struct reference_stream *base)
{
    struct lackey_stream *stream = CONTAINER_OF(base, struct lackey_stream, stream);

    stream->log->close(stream->log);
    free(stream);
}

struct reference_stream *lackey_stream_open(struct reference_stream *log, const char *name,
                                            const struct valgrind *valgrind)
{
    struct lackey_stream *stream = allocate(1, sizeof *stream);

    *stream = (struct lackey_stream){
        .stream = {.read = read_batch, .close = close_stream},
        .log = log,
        .valgrind = valgrind,
        .beginning = {.kind = CUE_SWITCH, .text = name},
    };
    return &stream->stream;
}
