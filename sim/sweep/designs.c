#include "sim/sweep/designs.h"

#include "model/base/allocate.h"
#include "sim/engine/synthesis/synthesis.h"
#include "sim/host/parallel.h"

#include <stdatomic.h>
#include <stdlib.h>
#include <strings.h>

struct job {
    size_t run;
    struct mmu_config mmu;
    const char *rtl_dir;
};

struct batch {
    const struct grid *grid;
    struct job *jobs;
    atomic_bool stopped;
    struct error *error;
};

bool axis_is_of_design(const struct axis *axis)
{
    return option_info(axis->option)->traits & IN_SYNTH || axis->option == OPTION_POLICY ||
           axis->option == OPTION_PAGER;
}

/* The first run that has the values of `run` on the axes of design, or else on all the others. */
static size_t first_alike(const struct grid *grid, size_t run, bool of_design)
{
    size_t first = 0;

    for (const struct axis *axis = grid->axes; axis < grid->axes + grid->axis_count; axis++) {
        if (axis_is_of_design(axis) == of_design)
            first += axis_position(axis, run) * axis->stride;
    }
    return first;
}

size_t designs_contest(const struct grid *grid, size_t run)
{
    return first_alike(grid, run, false);
}

static void do_job(void *context, size_t index)
{
    struct batch *batch = context;
    const struct job *job = &batch->jobs[index];
    struct design design = {.mmu = &job->mmu, .rtl_dir = job->rtl_dir};
    struct error cause = {0};
    struct fpga_cost cost;

    if (!batch->stopped && !synthesize(design, &cost, &cause) &&
        !atomic_exchange(&batch->stopped, true))
        grid_blame(batch->grid, job->run, &cause, batch->error);
}

static bool check_clocks(const struct grid *grid, struct error *error)
{
    const struct axis *clocks = grid_axis(grid, OPTION_CLOCK);

    for (size_t i = 0; clocks && i < clocks->values.count; i++) {
        if (strcasecmp(clocks->values.texts[i], "synth") == 0)
            return fail(error, "--clock synth cannot be one of a list; sweep it by itself");
    }
    return true;
}

/* The options of every run are checked first, so that a contradiction shows at once. */
bool designs_synthesize(const struct grid *grid, struct error *error)
{
    struct grid unclocked = *grid;
    struct batch batch = {.grid = grid, .error = error};
    size_t count = 0, capacity = 0;

    if (!check_clocks(grid, error) || !grid->base.config.clock_from_synthesis)
        return !failed(error);
    unclocked.base.config.clock_from_synthesis = false;
    for (size_t run = 0; run < grid->runs && !failed(error); run++) {
        struct error cause = {0};
        struct options options;

        if (!grid_options(&unclocked, run, &options, &cause)) {
            grid_blame(grid, run, &cause, error);
        } else if (run == first_alike(grid, run, true)) {
            batch.jobs = make_room(batch.jobs, count, &capacity, sizeof *batch.jobs);
            batch.jobs[count++] = (struct job){run, options.config.mmu, options.engine.rtl_dir};
        }
    }
    if (!failed(error))
        parallel_for(count, grid->base.jobs, do_job, &batch);
    free(batch.jobs);
    return !failed(error);
}

struct entrant {
    size_t run, contest;
    uint64_t lut4;
    double eat;
};

static int by_contest_area_and_time(const void *left, const void *right)
{
    const struct entrant *a = left, *b = right;

    if (a->contest != b->contest)
        return a->contest < b->contest ? -1 : 1;
    if (a->lut4 != b->lut4)
        return a->lut4 < b->lut4 ? -1 : 1;
    return (a->eat > b->eat) - (a->eat < b->eat);
}

void designs_mark(struct sweep *sweep)
{
    size_t runs = sweeps_designs(sweep) ? sweep->grid.runs : 0;
    struct entrant *entrants = allocate(runs + 1, sizeof *entrants), *best = NULL;

    for (size_t run = 0; run < runs; run++) {
        struct error error = {0};
        struct options options;

        grid_options(&sweep->grid, run, &options, &error);
        entrants[run] = (struct entrant){
            run, designs_contest(&sweep->grid, run), options.config.fpga.lut4,
            counters_eat(&sweep->results[run].counters) * (double)options.config.clock};
    }
    qsort(entrants, runs, sizeof *entrants, by_contest_area_and_time);
    for (struct entrant *next = entrants; next < entrants + runs; next++) {
        if (!best || next->contest != best->contest || next->eat < best->eat)
            best = next;
        sweep->results[next->run].unbeaten = by_contest_area_and_time(next, best) == 0;
    }
    free(entrants);
}
