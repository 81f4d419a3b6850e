#include "sim/sweep/prepare.h"

#include "model/base/allocate.h"
#include "sim/input/subject.h"
#include "sim/options/protect.h"
#include "sim/replay/copies.h"
#include "sim/sweep/designs.h"
#include "sim/sweep/lru_sweep.h"
#include "sim/sweep/recording.h"

#include <stdlib.h>

/* With no input, only the options. */
static bool check_runs(const struct grid *grid, const struct input *input, struct error *error)
{
    struct error cause = {0};
    struct options options;

    for (size_t run = 0; run < grid->runs; run++) {
        if (grid_options(grid, run, &options, &cause) && input &&
            copies_check(input_workload(input), options.copies, &cause))
            input_check(input, &options.config, &cause);
        if (failed(&cause))
            return grid_blame(grid, run, &cause, error);
    }
    return true;
}

static bool protect_files(const struct grid *grid, const struct command_line *line,
                          const struct input *input, struct outputs *outputs, struct error *error)
{
    struct options options = grid->base;

    protect_inputs(outputs, line, &options, input, error);
    for (const struct axis *axis = grid->axes; axis < grid->axes + grid->axis_count; axis++) {
        for (size_t i = 0; option_names_files(axis->option) && i < axis->values.count; i++) {
            options_set(&options, axis->option, axis->values.texts[i], error);
            protect_inputs(outputs, line, &options, input, error);
        }
    }
    return !failed(error);
}

/* Each of these can change how a trace's records are split, or which of them are refused. */
static bool may_read_twice(const struct grid *grid)
{
    return grid_axis(grid, OPTION_PAGE_SIZE) || grid_axis(grid, OPTION_MODE) ||
           grid_axis(grid, OPTION_ADDRESS_BITS) || grid_axis(grid, OPTION_PRESET);
}

static bool read_input(struct sweep *sweep, const struct input *input,
                       const struct input_request *request, struct error *error)
{
    const struct grid *grid = &sweep->grid;
    bool one_curve = grid->axis_count == (grid_axis(grid, OPTION_FRAMES) != NULL);

    sweep->subject = grid_axis(grid, OPTION_GENERATE) ? copy_text("generated workloads")
                                                      : workload_subject(input_workload(input));
    sweep->processes = starting_processes(input_workload(input));
    if (sweep->counts_only && one_curve)
        return lru_sweep_run(sweep, input_workload(input), error);

    FILE *recording = recording_make(grid, input, request, error);
    if (!recording)
        return false;
    sweep_use_recording(sweep, recording);
    return !sweep->counts_only || lru_sweep_run(sweep, playback_workload(sweep->playback), error);
}

bool prepare_sweep(struct sweep *sweep, const struct command_line *line, struct outputs *outputs,
                   void (*was_read)(const struct input *input), struct error *error)
{
    struct options first;

    if (!designs_synthesize(&sweep->grid, error) || !check_runs(&sweep->grid, NULL, error) ||
        !grid_options(&sweep->grid, 0, &first, error))
        return false;

    struct input_request request = command_line_input(line, &first);
    const char **generators = allocate(request.generator_count, sizeof *generators);

    for (size_t i = 0; i < request.generator_count; i++)
        generators[i] = i + 1 < request.generator_count ? request.generators[i] : first.generate;
    request.generators = generators;
    request.many_passes = may_read_twice(&sweep->grid);

    struct input *input = input_load(&request, error);
    if (input && protect_files(&sweep->grid, line, input, outputs, error) &&
        check_runs(&sweep->grid, input, error) && read_input(sweep, input, &request, error))
        was_read(input);
    input_destroy(input);
    free(generators);
    return !failed(error);
}
