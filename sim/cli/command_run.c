/* mmulab run: load the workload, build the machine, attach the observers, run, and report. */
#include "sim/cli/commands.h"

#include "sim/cli/run_files.h"
#include "sim/cli/run_progress.h"
#include "sim/host/figures.h"
#include "sim/host/quote.h"
#include "sim/replay/checks.h"
#include "sim/replay/copies.h"
#include "sim/report/data/log.h"
#include "sim/report/data/results.h"
#include "sim/report/data/timeline.h"
#include "sim/report/data/traces.h"
#include "sim/report/page/run_page.h"
#include "sim/report/text/explain.h"
#include "sim/report/text/inspection.h"
#include "sim/report/text/report.h"
#include "sim/report/wave/recorder.h"
#include "sim/wave/wave_file.h"

#include <stdlib.h>

struct run {
    struct error *error;
    struct options options;
    struct input *input;
    struct workload workload;
    struct run_files files;
    struct machine *machine;

    struct checks checks;
    struct inspection inspection;
    struct layout layout;
    struct log log;
    struct run_progress progress;
    struct explain *explain;
    struct timeline *timeline;
    struct plot_request plot;
    struct run_charts *charts;
    struct wave *wave;
    struct wave_summary recorded;
};

static bool load_workload(struct run *run, const struct command_line *line)
{
    struct input_request request = command_line_input(line, &run->options);

    if (!request.file_count && !request.refs && !request.generator_count && !request.program)
        return fail(run->error, "nothing to run; name a trace or a scenario (- is standard input), "
                                "or use --refs \"1 2 3\", --generate KIND or -- PROGRAM");
    run->input = input_load(&request, run->error);
    if (!run->input || !input_check(run->input, &run->options.config, run->error) ||
        !copies_check(input_workload(run->input), run->options.copies, run->error))
        return false;
    run->workload = copies_of(input_workload(run->input), run->options.copies);
    return true;
}

static bool attach_pictures(struct run *run)
{
    const struct options *options = &run->options;
    struct wave_options wave = {.outputs = run->files.all,
                                .path = options->wave,
                                .first = options->wave_refs.first,
                                .last = options->wave_refs.last};

    run->plot = (struct plot_request){options->plot, options->plot_kind};
    if (options->plot || options->html)
        run->charts = run_charts_attach(run->machine, &options->config, &run->workload, &run->plot,
                                        options->html != NULL, run->error);
    if (options->wave && !failed(run->error))
        run->wave = wave_attach(run->machine, &options->config, &wave, run->error);
    return !failed(run->error);
}

static void attach_texts(struct run *run)
{
    const struct config *config = &run->options.config;
    struct machine *machine = run->machine;
    bool hex_pages = config->mmu.page_size >= 4096 && !traces_name_pages(run->input);

    checks_attach(&run->checks, machine);
    layout_attach(&run->layout, machine);
    inspection_attach(&run->inspection, machine, config,
                      run->options.json ? NULL : run->files.prose);
    if (run->files.log)
        log_attach(&run->log, machine, config, run->files.log, run->error);
    if (run->files.timeline)
        run->timeline = timeline_attach(machine, config);
    if (run->options.explain)
        run->explain = explain_attach(machine, config, hex_pages, run->files.prose);
    run_progress_attach(&run->progress, machine, config, run->input);
}

static bool prepare(struct run *run, const struct command_line *line)
{
    if (!command_line_options(line, &run->options, run->error) || !load_workload(run, line) ||
        !run_files_open(&run->files, line, &run->options, run->input, run->error))
        return false;
    run->machine =
        machine_create(&run->options.config, &run->options.engine, &run->workload, run->error);
    if (!run->machine || !attach_pictures(run))
        return false;
    attach_texts(run);
    return true;
}

static json_t *whole_results(const struct run *run)
{
    json_t *results = results_json(run->machine, &run->options.config);

    json_object_set_new(results, "config", options_json(&run->options));
    json_object_set_new(results, "traces", traces_json(run->input));
    json_object_set_new(results, "format",
                        input_trace_count(run->input)
                            ? json_text(input_trace_summary(run->input, 0).form)
                            : json_string("scenario"));
    json_object_set(results, "printed", run->inspection.printed);
    json_object_set_new(results, "memory_map", layout_json(&run->layout));
    json_object_set_new(results, "version", json_string(MMULAB_VERSION));
    return results;
}

static bool finish_wave(struct run *run, struct error *error)
{
    struct wave *wave = run->wave;

    run->wave = NULL;
    return !wave || wave_finish(wave, &run->recorded, error);
}

static bool write_files(struct run *run, const json_t *results)
{
    const struct run_files *files = &run->files;

    if (files->timeline)
        timeline_write(run->timeline, files->timeline->file);
    if (files->html)
        run_page_write(files->html->file, run->charts, results);
    return (!files->plot || run_charts_plot(run->charts, files->plot->file, run->error)) &&
           finish_wave(run, run->error) && outputs_commit(files->all, run->error);
}

/* A run that a check stopped has no results, but its waveform and its log show what led there. */
static void keep_evidence(struct run *run)
{
    struct output *results[] = {run->files.timeline, run->files.plot, run->files.html};
    struct error second = {0};

    for (size_t i = 0; i < COUNT_OF(results); i++) {
        if (results[i])
            output_discard(results[i]);
    }
    if (finish_wave(run, &second))
        outputs_commit(run->files.all, &second);
}

static void print_wave_files(const struct run *run, FILE *out)
{
    char *layout = wave_layout_path(run->options.wave);

    fputc('\n', out);
    print_labelled(out, "Waveform", "references %s to %s are in ",
                   format_count(run->recorded.first).text, format_count(run->recorded.last).text);
    print_padded(out, run->options.wave, 0);
    fputc('\n', out);
    print_labelled(out, "", "open it with: gtkwave ");
    print_shell_word(out, layout);
    fputc('\n', out);
    free(layout);
}

static void print_notes(const struct run *run)
{
    const struct options *options = &run->options;

    fflush(stdout);
    traces_print_notes(stderr, run->input);
    if (options->config.warmup && !machine_counters(run->machine)->references)
        fprintf(stderr, "note: the run ended within its --warmup, so no reference was counted\n");
    if (options->wave && !run->recorded.first)
        fprintf(stderr, "note: the waveform is empty, since the run ended before reference %s\n",
                format_count(max_u64(options->wave_refs.first, 1)).text);
    if (run->recorded.cut)
        fprintf(stderr,
                "note: the waveform holds references 1 to %s; choose others with --wave-refs "
                "FROM:TO\n",
                format_count(run->recorded.last).text);
}

static void print_results(struct run *run, const json_t *results)
{
    if (run->explain)
        explain_finish(run->explain);
    if (run->options.json) {
        print_json(stdout, results);
        return;
    }
    report_print(&(struct report){
        .out = run->files.prose,
        .options = &run->options,
        .config = &run->options.config,
        .input = run->input,
        .machine = run->machine,
        .counters = machine_counters(run->machine),
        .layout = &run->layout,
    });
    if (run->recorded.first)
        print_wave_files(run, run->files.prose);
}

static void simulate(struct run *run)
{
    bool ended = machine_run(run->machine);

    progress_clear(&run->progress.line);
    if (!ended) {
        if (run->error->status == STATUS_CHECK_FAILED)
            keep_evidence(run);
        return;
    }

    json_t *results = whole_results(run);
    if (write_files(run, results)) {
        print_results(run, results);
        print_notes(run);
        checks_pass(&run->checks, machine_counters(run->machine), run->error);
    }
    json_decref(results);
}

static void clear_away(struct run *run)
{
    wave_discard(run->wave);
    if (run->machine)
        machine_destroy(run->machine);
    if (run->charts)
        run_charts_destroy(run->charts);
    timeline_destroy(run->timeline);
    explain_destroy(run->explain);
    inspection_free(&run->inspection);
    layout_free(&run->layout);
    checks_free(&run->checks);
    outputs_destroy(run->files.all);
    free(run->workload.programs);
    if (run->input)
        input_destroy(run->input);
}

void command_run(const struct command_line *line, struct error *error)
{
    struct run run = {.error = error};

    if (prepare(&run, line))
        simulate(&run);
    clear_away(&run);
}
