#include "sim/sweep/lru_sweep.h"

#include "model/base/allocate.h"
#include "model/base/map.h"
#include "sim/host/progress.h"
#include "sim/input/subject.h"
#include "sim/sweep/stack_distance.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

static bool bears_on_curve(enum option_id option)
{
    return option == OPTION_FRAMES || option == OPTION_PAGE_SIZE || option == OPTION_MODE ||
           option == OPTION_ADDRESS_BITS || option == OPTION_WARMUP || option == OPTION_LIMIT ||
           option == OPTION_SEED || option == OPTION_GENERATE;
}

bool lru_sweep_check(const struct command_line *line, struct error *error)
{
    for (enum option_id option = 0; option < OPTION_COUNT; option++) {
        const char *value = line->values[option];
        bool of_machine = option_info(option)->traits & SWEEPABLE || option == OPTION_SLURM;

        if (value && of_machine && !bears_on_curve(option) &&
            !(option == OPTION_POLICY && strcasecmp(value, "lru") == 0))
            return fail(error,
                        "--lru-curve counts plain LRU's faults with no machine, so --%s has no "
                        "place in it; leave out one of the two",
                        option_info(option)->name);
    }
    return true;
}

/* One stack serves all of a trace's processes: each has its own range of numbers for its pages. */
#define PAGES_OF_A_PROCESS (UINT64_C(1) << 46)

struct numbering {
    struct map firsts; /* from the trace's number for a process to the first of its range */
    page_t current, unused;
};

static page_t first_of(struct numbering *numbering, uint64_t process)
{
    page_t *first = map_get(&numbering->firsts, process);

    if (!first) {
        first = allocate(1, sizeof *first);
        *first = numbering->unused;
        numbering->unused += PAGES_OF_A_PROCESS;
        map_put(&numbering->firsts, process, first);
    }
    return *first;
}

static bool discards_pages(const struct command *call)
{
    return call->kind == COMMAND_MMAP ? !call->traced.gaps_only : call->kind != COMMAND_MPROTECT;
}

static void follow(struct numbering *numbering, const struct cue *cue, unsigned page_bits,
                   struct stack_distances *distances)
{
    if (cue->kind == CUE_SWITCH) {
        numbering->current = first_of(numbering, cue->process);
    } else if (cue->kind == CUE_END || cue->kind == CUE_EXEC) {
        page_t first =
            cue->kind == CUE_END ? first_of(numbering, cue->process) : numbering->current;

        stack_distances_forget(distances, first, first + PAGES_OF_A_PROCESS);
    } else if (cue->kind == CUE_MOVE || (cue->kind == CUE_CALL && discards_pages(&cue->call))) {
        page_t first = numbering->current + (cue->call.address >> page_bits);

        stack_distances_forget(distances, first, first + (cue->call.size >> page_bits));
    }
}

static void measure(struct reference_stream *stream, const struct config *config,
                    struct stack_distances *distances, struct error *error)
{
    unsigned page_bits = log2_of(config->mmu.page_size);
    const struct reference *batch;
    struct progress progress;
    struct numbering numbering = {0};
    uint64_t seen = 0;

    progress_start(&progress);
    while (seen < config->limit && !failed(error)) {
        size_t count = min_u64(stream->read(stream, &batch, error), config->limit - seen);

        if (count == 0 && !stream->cue)
            break;
        if (count == 0)
            follow(&numbering, stream->cue, page_bits, distances);
        if (numbering.firsts.count > MAX_PROCESSES)
            fail(error, "the trace has more processes than the %u that a run may have",
                 MAX_PROCESSES);
        for (size_t i = 0; i < count; i++) {
            stack_distances_use(distances, numbering.current +
                                               (batch[i].va >> page_bits) % PAGES_OF_A_PROCESS);
            if (++seen == config->warmup)
                stack_distances_restart(distances);
        }
        progress_show(&progress, "%.0f million references", (double)seen / 1e6);
    }
    progress_clear(&progress);
    MAP_FOREACH (slot, &numbering.firsts)
        free(slot->value);
    map_clear(&numbering.firsts);
    if (seen < config->warmup)
        fail(error,
             "--warmup %" PRIu64 " is longer than the trace, which has %" PRIu64 " references",
             config->warmup, seen);
}

static bool curve_of(const struct options *options, struct trace *trace, struct lru_curve *curve,
                     struct error *error)
{
    if (options->config.mmu.mode == MODE_BASE_LIMIT)
        return fail(error, "--lru-curve needs a paged mode, and base-limit has no pages");

    struct reference_stream *stream = trace->open(trace, &options->config, error);
    if (!stream)
        return false;

    struct stack_distances *distances = stack_distances_create();
    measure(stream, &options->config, distances, error);
    stream->close(stream);
    *curve = stack_distances_curve(distances);
    stack_distances_destroy(distances);
    return !failed(error);
}

/* A trace with more pages than a sweep has runs gets every second, third, ... frame count. */
static bool add_frames(struct grid *grid, const struct lru_curve *curves, struct error *error)
{
    struct values frames = {0};
    uint64_t pages = 1;

    for (size_t i = 0; i < grid->runs; i++)
        pages = max_u64(pages, min_u64(curves[i].pages, MAX_FRAMES));

    uint64_t step = divide_up(pages, MAX_RUNS / max_u64(grid->runs, 1));
    for (uint64_t count = step; count < pages + step; count += step)
        values_add(&frames, format_text("%" PRIu64, min_u64(count, pages)));
    return grid_add_axis(grid, OPTION_FRAMES, frames, error);
}

static void store_curves(struct sweep *sweep, const struct lru_curve *curves)
{
    const struct axis *axis = grid_axis(&sweep->grid, OPTION_FRAMES);
    double frames = (double)sweep->grid.base.config.paging.frames;

    free(sweep->results);
    sweep->results = allocate(sweep->grid.runs, sizeof *sweep->results);
    for (size_t run = 0; run < sweep->grid.runs; run++) {
        const struct lru_curve *curve = &curves[axis ? run / axis->values.count : run];

        if (axis)
            axis_number(axis, axis_position(axis, run), &frames);
        sweep_store(sweep, run,
                    &(struct counters){.references = curve->references,
                                       .page_faults = lru_curve_faults(curve, (uint64_t)frames)});
    }
}

bool lru_sweep_run(struct sweep *sweep, const struct workload *workload, struct error *error)
{
    struct grid *grid = &sweep->grid;
    const struct axis *frames = grid_axis(grid, OPTION_FRAMES);
    struct trace *trace = workload_plain_trace(workload);
    size_t stride = frames ? frames->values.count : 1, count = grid->runs / stride;
    struct options options;

    if (!trace)
        return fail(error, "--lru-curve needs a single trace; for several traces or a scenario, "
                           "sweep --policy lru --frames 1..64");

    struct lru_curve *curves = allocate(count, sizeof *curves);
    for (size_t i = 0; i < count && !failed(error); i++) {
        if (!grid_options(grid, i * stride, &options, error))
            break;
        if (sweep->playback)
            playback_select(sweep->playback, &options);
        curve_of(&options, trace, &curves[i], error);
    }
    if (!failed(error) &&
        (frames || grid->base.given[OPTION_FRAMES] || add_frames(grid, curves, error)))
        store_curves(sweep, curves);
    for (size_t i = 0; i < count; i++)
        free(curves[i].faults);
    free(curves);
    return !failed(error);
}
