#include "sim/sweep/playback.h"

#include "model/base/allocate.h"
#include "model/base/map.h"
#include "sim/sweep/recording.h"
#include "sim/sweep/tape.h"
#include "sim/sweep/workload_file.h"

#include <stdlib.h>

struct taped_trace {
    struct trace trace;
    bool generated;
    int file;
    const struct tape *selected;
};

struct playback {
    struct taped_trace *traces;
    size_t trace_count;
    struct tape *tapes;
    struct map tape_by_key;
    struct workload workload;
};

static struct reference_stream *open_taped(struct trace *trace, const struct config *config,
                                           struct error *error)
{
    const struct taped_trace *taped = CONTAINER_OF(trace, struct taped_trace, trace);

    (void)config, (void)error;
    return tape_play(taped->selected, taped->file);
}

static void read_traces(struct playback *playback, FILE *file)
{
    playback->trace_count = load_number(file);
    playback->traces = allocate(playback->trace_count, sizeof *playback->traces);
    for (size_t i = 0; i < playback->trace_count; i++) {
        playback->traces[i].trace = (struct trace){.name = load_text(file), .open = open_taped};
        playback->traces[i].generated = load_number(file);
        playback->traces[i].trace.has_cues = load_number(file);
        playback->traces[i].trace.of_program = load_number(file);
        playback->traces[i].file = fileno(file);
    }
}

static void read_tapes(struct playback *playback, FILE *file)
{
    size_t count = load_number(file);

    playback->tapes = allocate(count, sizeof *playback->tapes);
    for (size_t i = 0; i < count; i++) {
        map_put(&playback->tape_by_key, load_number(file), &playback->tapes[i]);
        playback->tapes[i].offset = load_number(file);
    }
}

struct playback *playback_open(FILE *recording)
{
    struct playback *playback = allocate(1, sizeof *playback);

    fseeko(recording, -(off_t)sizeof(uint64_t), SEEK_END);
    fseeko(recording, (off_t)load_number(recording), SEEK_SET);
    read_traces(playback, recording);
    read_tapes(playback, recording);

    struct trace **traces = allocate(playback->trace_count, sizeof(struct trace *));
    for (size_t i = 0; i < playback->trace_count; i++)
        traces[i] = &playback->traces[i].trace;
    playback->workload = workload_read(recording, traces);
    free(traces);
    return playback;
}

void playback_close(struct playback *playback)
{
    if (!playback)
        return;
    for (size_t i = 0; i < playback->trace_count; i++)
        free((char *)playback->traces[i].trace.name);
    workload_free(&playback->workload);
    map_clear(&playback->tape_by_key);
    free(playback->tapes);
    free(playback->traces);
    free(playback);
}

const struct workload *playback_workload(const struct playback *playback)
{
    return &playback->workload;
}

void playback_select(struct playback *playback, const struct options *options)
{
    for (size_t i = 0; i < playback->trace_count; i++)
        playback->traces[i].selected =
            map_get(&playback->tape_by_key, tape_key(i, playback->traces[i].generated, options));
}
