#include "sim/cli/run_outputs.h"

#include "model/base/allocate.h"
#include "sim/cli/run_files.h"
#include "sim/cli/run_progress.h"
#include "sim/host/figures.h"
#include "sim/host/foreign_code.h"
#include "sim/host/quote.h"
#include "sim/report/data/boot_results.h"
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

struct run_outputs {
    struct error *error;
    const struct options *options;
    const struct input *input;
    const struct run_view *run;
    struct run_files files;

    struct inspection inspection;
    struct memory_map memory_map;
    struct log log;
    struct run_progress progress;
    struct explain *explain;
    struct timeline *timeline;
    struct plot_request plot;
    struct run_charts *charts;
    struct wave *wave;
    struct wave_summary recorded;
    struct player *player;
    struct player_summary played;
};

struct run_outputs *run_outputs_open(const struct command_line *line, const struct options *options,
                                     const struct input *input, struct error *error)
{
    struct run_outputs *outputs = allocate(1, sizeof *outputs);

    *outputs = (struct run_outputs){.error = error, .options = options, .input = input};
    if (!run_files_open(&outputs->files, line, options, input, error)) {
        run_outputs_destroy(outputs);
        return NULL;
    }
    if (outputs->files.prose != stdout)
        stdout_reserve();
    return outputs;
}

static bool attach_pictures(struct run_outputs *outputs, struct run_subject subject)
{
    const struct options *options = outputs->options;
    struct wave_options wave = {.outputs = outputs->files.all,
                                .path = options->wave,
                                .first = options->wave_refs.first,
                                .last = options->wave_refs.last,
                                .after_warm_up = options->boot.from && !options->wave_refs.first};

    outputs->plot = (struct plot_request){options->plot, options->plot_kind};
    if (options->plot || options->html)
        outputs->charts = run_charts_attach(outputs->run, &outputs->memory_map, subject,
                                            &outputs->plot, options->html != NULL, outputs->error);
    if (options->wave && !failed(outputs->error))
        outputs->wave = wave_attach(outputs->run, &wave, outputs->error);
    return !failed(outputs->error);
}

bool run_outputs_attach(struct run_outputs *outputs, const struct run_view *run,
                        struct run_subject subject)
{
    const struct run_files *files = &outputs->files;
    const struct options *options = outputs->options;
    bool plain_pages = traces_name_pages(outputs->input);
    struct story_request story = {.after_warmup =
                                      options->config.warmup || options->given[OPTION_FROM],
                                  .hex_pages = run->config->mmu.page_size >= 4096 && !plain_pages};

    outputs->run = run;
    if (!attach_pictures(outputs, subject))
        return false;
    memory_map_attach(&outputs->memory_map, run, outputs->charts != NULL);
    inspection_attach(&outputs->inspection, run, outputs->options->json ? NULL : files->prose);
    if (files->log)
        log_attach(&outputs->log, run, files->log, outputs->options->boot.from != NULL,
                   outputs->error);
    if (files->timeline)
        outputs->timeline = timeline_attach(run);
    if (options->explain)
        outputs->explain = explain_attach(run, &story, plain_pages, files->prose);
    story.first = options->wave_refs.first;
    story.last = options->wave_refs.last;
    if (files->html)
        outputs->player = player_attach(run, &story);
    /* The core writes these two to standard error at any moment. */
    if (!outputs->options->boot.explain_faults && !outputs->options->boot.check_fences)
        run_progress_attach(&outputs->progress, run, outputs->input);
    return true;
}

FILE *run_outputs_prose(const struct run_outputs *outputs)
{
    return outputs->files.prose;
}

struct progress *run_outputs_progress(struct run_outputs *outputs)
{
    return &outputs->progress.line;
}

static json_t *whole_results(const struct run_outputs *outputs)
{
    const struct input *input = outputs->input;
    json_t *results = results_json(outputs->run);

    if (outputs->run->board)
        boot_results_amend(results, outputs->run);
    json_object_set_new(results, "config", options_json(outputs->options));
    json_object_set_new(results, "traces", traces_json(input));
    if (input)
        json_object_set_new(results, "format",
                            input_trace_count(input) ? json_text(input_trace_summary(input, 0).form)
                                                     : json_string("scenario"));
    json_object_set(results, "printed", outputs->inspection.printed);
    json_object_set_new(results, "memory_map", memory_map_json(&outputs->memory_map));
    json_object_set_new(results, "version", json_string(MMULAB_VERSION));
    return results;
}

static bool finish_wave(struct run_outputs *outputs, struct error *error)
{
    struct wave *wave = outputs->wave;

    outputs->wave = NULL;
    return !wave || wave_finish(wave, &outputs->recorded, error);
}

static bool write_files(struct run_outputs *outputs, const json_t *results)
{
    const struct run_files *files = &outputs->files;

    if (files->timeline)
        timeline_write(outputs->timeline, files->timeline->file);
    if (files->html)
        outputs->played =
            run_page_write(files->html->file, outputs->player, outputs->charts, results);
    return (!files->plot || run_charts_plot(outputs->charts, files->plot->file, outputs->error)) &&
           finish_wave(outputs, outputs->error) && outputs_commit(files->all, outputs->error);
}

/* A run that a check stopped has no results, but its waveform and its log show what led there. */
static void keep_evidence(struct run_outputs *outputs)
{
    struct output *results[] = {outputs->files.timeline, outputs->files.plot, outputs->files.html};
    struct error second = {0};

    for (size_t i = 0; i < COUNT_OF(results); i++) {
        if (results[i])
            output_discard(results[i]);
    }
    if (finish_wave(outputs, &second))
        outputs_commit(outputs->files.all, &second);
}

static void print_wave_files(const struct run_outputs *outputs, FILE *out)
{
    char *layout = wave_layout_path(outputs->options->wave);

    fputc('\n', out);
    print_labelled(out, "Waveform", "references %s to %s are in ",
                   format_count(outputs->recorded.first).text,
                   format_count(outputs->recorded.last).text);
    print_padded(out, outputs->options->wave, 0);
    fputc('\n', out);
    print_labelled(out, "", "open it with: gtkwave ");
    print_shell_word(out, layout);
    fputc('\n', out);
    free(layout);
}

static void print_page_file(const struct run_outputs *outputs, FILE *out)
{
    fputc('\n', out);
    print_labelled(out, "Player", "references %s to %s are in ",
                   format_count(outputs->played.first).text,
                   format_count(outputs->played.last).text);
    print_padded(out, outputs->options->html, 0);
    fputc('\n', out);
    print_labelled(out, "", "open it in a browser, and step through the run with the arrow keys\n");
}

static void print_notes(const struct run_outputs *outputs)
{
    const struct options *options = outputs->options;

    fflush(NULL);
    traces_print_notes(stderr, outputs->input);
    if (options->config.warmup && !outputs->run->counters->references)
        fprintf(stderr, "note: the run ended within its --warmup, so no reference was counted\n");
    if (options->wave && !outputs->recorded.first)
        fprintf(stderr, "note: the waveform is empty, since the run ended before reference %s\n",
                format_count(max_u64(options->wave_refs.first, 1)).text);
    if (outputs->played.full)
        fprintf(stderr,
                "note: the player stops at reference %s, to keep the page under 5 MB; choose "
                "others with --wave-refs FROM:TO\n",
                format_count(outputs->played.last).text);
    if (outputs->recorded.cut)
        fprintf(stderr,
                "note: the waveform holds references %s to %s; choose others with --wave-refs "
                "FROM:TO\n",
                format_count(outputs->recorded.first).text,
                format_count(outputs->recorded.last).text);
}

static void print_results(struct run_outputs *outputs, const json_t *results)
{
    if (outputs->explain)
        explain_finish(outputs->explain);
    if (outputs->options->json) {
        print_json(stdout_reserve(), results);
        return;
    }
    report_print(&(struct report){
        .out = outputs->files.prose,
        .options = outputs->options,
        .config = &outputs->options->config,
        .input = outputs->input,
        .run = outputs->run,
        .counters = outputs->run->counters,
        .memory_map = &outputs->memory_map,
    });
    if (outputs->recorded.first)
        print_wave_files(outputs, outputs->files.prose);
    if (outputs->played.first && !outputs->files.html->is_stdout)
        print_page_file(outputs, outputs->files.prose);
}

bool run_outputs_finish(struct run_outputs *outputs)
{
    progress_clear(&outputs->progress.line);
    if (failed(outputs->error) && outputs->explain)
        explain_finish(outputs->explain);
    if (outputs->error->status == STATUS_CHECK_FAILED)
        keep_evidence(outputs);
    if (failed(outputs->error))
        return false;

    json_t *results = whole_results(outputs);
    bool written = write_files(outputs, results);

    if (written) {
        print_results(outputs, results);
        print_notes(outputs);
    }
    json_decref(results);
    return written;
}

void run_outputs_destroy(struct run_outputs *outputs)
{
    if (!outputs)
        return;
    wave_discard(outputs->wave);
    run_charts_destroy(outputs->charts);
    timeline_destroy(outputs->timeline);
    player_destroy(outputs->player);
    explain_destroy(outputs->explain);
    inspection_free(&outputs->inspection);
    memory_map_free(&outputs->memory_map);
    outputs_destroy(outputs->files.all);
    free(outputs);
}
