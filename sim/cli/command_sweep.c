/* mmulab sweep: check everything, read the input once, make the runs, and report. */
#include "sim/cli/commands.h"

#include "sim/host/cache.h"
#include "sim/host/output.h"
#include "sim/report/data/traces.h"
#include "sim/report/page/sweep_page.h"
#include "sim/report/plot/gnuplot.h"
#include "sim/report/plot/sweep_charts.h"
#include "sim/report/text/sweep_table.h"
#include "sim/sweep/belady.h"
#include "sim/sweep/designs.h"
#include "sim/sweep/lru_sweep.h"
#include "sim/sweep/notice.h"
#include "sim/sweep/prepare.h"
#include "sim/sweep/slurm.h"
#include "sim/sweep/workers.h"

#include <stdlib.h>

struct reports {
    struct outputs *outputs;
    struct output *csv, *plot, *html; /* NULL if not asked for */
    struct plot_request plot_request;
    bool stdout_taken;
};

static struct output *open_report(struct reports *reports, const char *option, const char *path,
                                  struct error *error)
{
    struct output *output =
        path && !failed(error) ? outputs_open(reports->outputs, option, path, error) : NULL;

    reports->stdout_taken |= output && output->is_stdout;
    return output;
}

static bool open_reports(struct reports *reports, const struct sweep *sweep, struct error *error)
{
    const struct options *options = &sweep->grid.base;

    reports->plot_request = (struct plot_request){options->plot, options->plot_kind};
    if (!sweep_chart_check(sweep, error) || !plot_check(&reports->plot_request, error))
        return false;
    reports->csv = open_report(reports, "--csv", options->csv, error);
    reports->plot = open_report(reports, "--plot", options->plot, error);
    reports->html = open_report(reports, "--html", options->html, error);
    if (reports->stdout_taken && options->json)
        fail(error, "--json needs standard output for itself; give the other output a file");
    return !failed(error);
}

static bool write_reports(struct reports *reports, const struct sweep *sweep, struct error *error)
{
    if (reports->plot && !gnuplot_draw(sweep_chart(sweep, sweep_chart_key(sweep)),
                                       &reports->plot_request, reports->plot->file, error))
        return false;
    if (reports->csv)
        sweep_print_csv(reports->csv->file, sweep);
    if (reports->html)
        sweep_page_write(reports->html->file, sweep);
    return outputs_commit(reports->outputs, error);
}

/* Each of these returns where the results are kept until they have been reported, or NULL. */

static char *run_here(struct sweep *sweep, struct error *error)
{
    struct share all = {.stride = 1, .workers = sweep->grid.base.jobs};
    struct error cause = {0};
    struct journal journal;

    if (!journal_open_cached(&journal, sweep, &cause))
        notice_cannot_resume(&cause);
    notice_resuming(sweep);
    workers_run(sweep, all, &journal, error);

    char *path = journal.path;
    journal.path = NULL;
    journal_close(&journal);
    return path;
}

static char *run_on_cluster(struct sweep *sweep, const struct command_line *line,
                            struct error *error)
{
    slurm_run(sweep, line, error);
    return slurm_folder(sweep->fingerprint);
}

static void run_and_report(struct sweep *sweep, const struct command_line *line,
                           struct reports *reports, struct error *error)
{
    const struct options *options = &sweep->grid.base;
    char *kept = NULL;

    if (!sweep->counts_only)
        kept = options->slurm ? run_on_cluster(sweep, line, error) : run_here(sweep, error);
    if (!failed(error)) {
        belady_mark(sweep);
        designs_mark(sweep);
        write_reports(reports, sweep, error);
    }
    if (!failed(error)) {
        if (!reports->stdout_taken)
            (options->json ? sweep_print_json : sweep_print_text)(stdout, sweep);
        if (kept && fflush(stdout) == 0 && !ferror(stdout))
            remove_tree(kept);
        sweep_checks_passed(sweep, error);
    }
    free(kept);
}

static void print_notes(const struct input *input)
{
    traces_print_notes(stderr, input);
}

static void lead_sweep(struct sweep *sweep, const struct command_line *line, struct error *error)
{
    struct reports reports = {.outputs = outputs_create()};

    sweep->counts_only = sweep->grid.base.lru_curve;
    if ((!sweep->counts_only || lru_sweep_check(line, error)) &&
        (!sweep->grid.base.slurm || slurm_check(error)) && open_reports(&reports, sweep, error) &&
        prepare_sweep(sweep, line, reports.outputs, print_notes, error))
        run_and_report(sweep, line, &reports, error);
    outputs_destroy(reports.outputs);
}

void command_sweep(const struct command_line *line, struct error *error)
{
    struct sweep sweep = {0};

    if (grid_init(&sweep.grid, line, error)) {
        if (sweep.grid.base.slurm_task)
            slurm_run_task(&sweep, sweep.grid.base.slurm_task, error);
        else
            lead_sweep(&sweep, line, error);
    }
    sweep_free(&sweep);
}
