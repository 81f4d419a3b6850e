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

struct replay {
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

static void read_traces(struct replay *replay, FILE *file)
{
    replay->trace_count = load_number(file);
    replay->traces = allocate(replay->trace_count, sizeof *replay->traces);
    for (size_t i = 0; i < replay->trace_count; i++) {
        replay->traces[i].trace = (struct trace){.name = load_text(file), .open = open_taped};
        replay->traces[i].generated = load_number(file);
        replay->traces[i].file = fileno(file);
    }
}

static void read_tapes(struct replay *replay, FILE *file)
{
    size_t count = load_number(file);

    replay->tapes = allocate(count, sizeof *replay->tapes);
    for (size_t i = 0; i < count; i++) {
        map_put(&replay->tape_by_key, load_number(file), &replay->tapes[i]);
        replay->tapes[i].offset = load_number(file);
    }
}

struct replay *replay_open(FILE *recording)
{
    struct replay *replay = allocate(1, sizeof *replay);

    fseeko(recording, -(off_t)sizeof(uint64_t), SEEK_END);
    fseeko(recording, (off_t)load_number(recording), SEEK_SET);
    read_traces(replay, recording);
    read_tapes(replay, recording);

    struct trace **traces = allocate(replay->trace_count, sizeof(struct trace *));
    for (size_t i = 0; i < replay->trace_count; i++)
        traces[i] = &replay->traces[i].trace;
    replay->workload = workload_read(recording, traces);
    free(traces);
    return replay;
}

void replay_close(struct replay *replay)
{
    if (!replay)
        return;
    for (size_t i = 0; i < replay->trace_count; i++)
        free((char *)replay->traces[i].trace.name);
    workload_free(&replay->workload);
    map_clear(&replay->tape_by_key);
    free(replay->tapes);
    free(replay->traces);
    free(replay);
}

const struct workload *replay_workload(const struct replay *replay)
{
    return &replay->workload;
}

void replay_select(struct replay *replay, const struct options *options)
{
    for (size_t i = 0; i < replay->trace_count; i++)
        replay->traces[i].selected =
            map_get(&replay->tape_by_key, tape_key(i, replay->traces[i].generated, options));
}
