#include "sim/sweep/recording.h"

#include "model/base/allocate.h"
#include "model/base/map.h"
#include "sim/host/key.h"
#include "sim/host/progress.h"
#include "sim/host/system.h"
#include "sim/sweep/tape.h"
#include "sim/sweep/workload_file.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

struct recorder {
    const struct grid *grid;
    const struct input *input;
    FILE *file;
    struct trace **traces;
    size_t trace_count;
    size_t first_generated, generated_count;
    uint64_t length; /* of the longest tape that any run could need */
    struct map tapes;
    struct progress progress;
};

/* A stream that shows how far another has come. */
struct watched_stream {
    struct reference_stream stream, *inner;
    struct recorder *recorder;
    uint64_t references;
};

static size_t read_watched(struct reference_stream *stream, const struct reference **batch,
                           struct error *error)
{
    struct watched_stream *watched = CONTAINER_OF(stream, struct watched_stream, stream);
    size_t count = watched->inner->read(watched->inner, batch, error);

    stream->cue = watched->inner->cue;
    watched->references += count;
    progress_show(&watched->recorder->progress, "reading the trace: %.0f million references",
                  (double)watched->references / 1e6);
    return count;
}

uint64_t tape_key(size_t trace, bool generated, const struct options *options)
{
    uint64_t key = 0;

    key_add_number(&key, trace);
    key_add_number(&key, options->config.mmu.page_size);
    if (generated) {
        key_add_number(&key, options->config.seed);
        key_add_text(&key, options->generate);
    }
    return key;
}

static bool record_trace(struct recorder *recorder, struct trace *trace,
                         const struct config *config, struct tape *tape, struct error *error)
{
    struct watched_stream watched = {.stream.read = read_watched,
                                     .inner = trace->open(trace, config, error),
                                     .recorder = recorder};
    if (!watched.inner)
        return false;
    tape_record(tape, recorder->file, &watched.stream, recorder->length, error);
    watched.inner->close(watched.inner);
    return !failed(error);
}

static bool record_generator(struct recorder *recorder, const struct options *options,
                             struct tape *tape, struct error *error)
{
    struct input_request request = {.generators = &options->generate, .generator_count = 1};
    struct input *input = input_load(&request, error);

    if (!input)
        return false;
    if (input_check(input, &options->config, error))
        record_trace(recorder, input_workload(input)->programs[0]->commands[0].trace,
                     &options->config, tape, error);
    input_destroy(input);
    return !failed(error);
}

static bool is_generated(const struct recorder *recorder, size_t trace)
{
    return trace >= recorder->first_generated &&
           trace < recorder->first_generated + recorder->generated_count;
}

/* A tape with an address that this run's mode lacks is made again, so that the trace's reader
 * refuses it and names the line. */
static bool provide_tape(struct recorder *recorder, size_t trace, const struct options *options,
                         struct error *error)
{
    bool generated = is_generated(recorder, trace);
    uint64_t key = tape_key(trace, generated, options);
    struct tape *tape = map_get(&recorder->tapes, key);

    if (tape && tape_fits(tape, &options->config.mmu))
        return true;
    if (!tape) {
        tape = allocate(1, sizeof *tape);
        map_put(&recorder->tapes, key, tape);
    }
    /* Of several --generate, only the last can be swept. */
    if (generated && !is_generated(recorder, trace + 1))
        return record_generator(recorder, options, tape, error);
    return record_trace(recorder, recorder->traces[trace], &options->config, tape, error);
}

/* One past the greatest --limit, so that a trace that goes on is not seen to end. */
static uint64_t needed_length(const struct grid *grid)
{
    const struct axis *axis = grid_axis(grid, OPTION_LIMIT);
    struct error error = {0};
    struct options options;
    uint64_t limit = 0;

    for (size_t i = 0; i < (axis ? axis->values.count : 1); i++) {
        grid_options(grid, axis ? i * axis->stride : 0, &options, &error);
        limit = max_u64(limit, options.config.limit);
    }
    return limit == NEVER ? NEVER : limit + 1;
}

static bool record_tapes(struct recorder *recorder, struct error *error)
{
    for (size_t run = 0; run < recorder->grid->runs && !ferror(recorder->file); run++) {
        struct error cause = {0};
        struct options options;

        grid_options(recorder->grid, run, &options, &cause);
        for (size_t trace = 0; trace < recorder->trace_count && !failed(&cause); trace++)
            provide_tape(recorder, trace, &options, &cause);
        /* What is wrong at the first run is wrong with the trace itself, most likely. */
        if (failed(&cause))
            return run ? grid_blame(recorder->grid, run, &cause, error)
                       : fail(error, "%s", cause.message);
    }
    return true;
}

static void write_index(const struct recorder *recorder)
{
    FILE *file = recorder->file;
    uint64_t start = (uint64_t)ftello(file);

    save_number(file, recorder->trace_count);
    for (size_t i = 0; i < recorder->trace_count; i++) {
        save_text(file, recorder->traces[i]->name);
        save_number(file, is_generated(recorder, i));
        save_number(file, recorder->traces[i]->has_cues);
        save_number(file, recorder->traces[i]->of_program);
    }
    save_number(file, recorder->tapes.count);
    MAP_FOREACH (slot, &recorder->tapes) {
        save_number(file, slot->key);
        save_number(file, ((const struct tape *)slot->value)->offset);
    }
    workload_write(file, input_workload(recorder->input));
    save_number(file, start);
}

FILE *recording_make(const struct grid *grid, const struct input *input,
                     const struct input_request *request, struct error *error)
{
    struct recorder recorder = {
        .grid = grid,
        .input = input,
        .generated_count = request->generator_count,
        .length = needed_length(grid),
    };

    recorder.traces = workload_traces(input_workload(input), &recorder.trace_count);
    /* Generators come last, but for a traced program. */
    recorder.first_generated =
        recorder.trace_count - request->generator_count - (request->program != NULL);
    progress_start(&recorder.progress);

    int file = temporary_file();
    recorder.file = file < 0 ? NULL : fdopen(file, "w+");
    if (recorder.file && record_tapes(&recorder, error))
        write_index(&recorder);
    if (!recorder.file || fflush(recorder.file) != 0 || ferror(recorder.file))
        fail(error, "%s: cannot keep the parsed trace there: %s; set TMPDIR to a folder with room",
             temporary_folder(), strerror(errno));
    progress_clear(&recorder.progress);

    MAP_FOREACH (slot, &recorder.tapes)
        free(slot->value);
    map_clear(&recorder.tapes);
    free(recorder.traces);
    if (!failed(error))
        return recorder.file;
    if (recorder.file)
        fclose(recorder.file);
    return NULL;
}
