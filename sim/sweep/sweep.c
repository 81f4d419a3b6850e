#include "sim/sweep/sweep.h"

#include "model/base/allocate.h"
#include "sim/host/key.h"
#include "sim/host/system.h"
#include "sim/plugin/instance.h"
#include "sim/plugin/pager/own_pager.h"
#include "sim/plugin/plugin.h"
#include "sim/replay/checks.h"
#include "sim/replay/copies.h"
#include "sim/replay/machine.h"

#include <stdlib.h>

void sweep_free(struct sweep *sweep)
{
    playback_close(sweep->playback);
    if (sweep->recording)
        fclose(sweep->recording);
    free(sweep->results);
    free(sweep->subject);
    grid_free(&sweep->grid);
}

static void add_plugin(uint64_t *fingerprint, const char *spec)
{
    char *path = format_text("%.*s", (int)plugin_path_length(spec), spec);
    struct error error = {0};
    const struct policy_type *type = *path ? plugin_load(path, &error) : NULL;

    if (type) {
        const struct plugin *plugin = CONTAINER_OF(type, const struct plugin, type);

        key_add_bytes(fingerprint, plugin->library.image, plugin->library.size);
    }
    free(path);
}

/* The compiled code, so that the files that it includes count too. */
static void add_pager(uint64_t *fingerprint, const char *path)
{
    const struct own_pager *pager = own_pager_load(path, &(struct error){0});

    if (pager)
        key_add_bytes(fingerprint, pager->library.image, pager->library.size);
}

static void add_value(uint64_t *fingerprint, enum option_id option, const char *text)
{
    key_add_text(fingerprint, text);
    if (text && option == OPTION_POLICY)
        add_plugin(fingerprint, text);
    else if (text && option == OPTION_PAGER)
        add_pager(fingerprint, text);
    else if (text && option_info(option)->type == VALUE_PATH)
        key_add_path(fingerprint, text);
}

static void add_options(uint64_t *fingerprint, const struct grid *grid)
{
    for (enum option_id option = 0; option < OPTION_COUNT; option++) {
        const struct axis *axis = grid_axis(grid, option);

        if (option_info(option)->traits & (SHAPES_RUN | SWEEPABLE))
            add_value(fingerprint, option, grid->base.given[option]);
        for (size_t i = 0; axis && i < axis->values.count; i++)
            add_value(fingerprint, option, axis->values.texts[i]);
    }
}

static void add_mapped_files(uint64_t *fingerprint, const struct workload *workload)
{
    for (size_t p = 0; p < workload->program_count; p++) {
        for (size_t c = 0; c < workload->programs[p]->command_count; c++) {
            if (workload->programs[p]->commands[c].path)
                key_add_path(fingerprint, workload->programs[p]->commands[c].path);
        }
    }
}

/* Of the program, the options, the recording and the files that a run opens for itself. */
static uint64_t sweep_fingerprint(const struct sweep *sweep)
{
    uint64_t fingerprint = NEW_KEY;

    key_add_path(&fingerprint, own_program());
    key_add_descriptor(&fingerprint, fileno(sweep->recording));
    add_options(&fingerprint, &sweep->grid);
    add_mapped_files(&fingerprint, playback_workload(sweep->playback));
    return fingerprint;
}

void sweep_use_recording(struct sweep *sweep, FILE *recording)
{
    sweep->recording = recording;
    sweep->playback = playback_open(recording);
    sweep->fingerprint = sweep_fingerprint(sweep);
    sweep->results = allocate(sweep->grid.runs, sizeof *sweep->results);
}

bool sweep_run(const struct sweep *sweep, size_t run, struct counters *counters,
               struct error *error)
{
    struct options options;

    if (!grid_options(&sweep->grid, run, &options, error))
        return false;
    options.engine.failure_wave = NULL;
    playback_select(sweep->playback, &options);

    struct workload workload = copies_of(playback_workload(sweep->playback), options.copies);
    struct machine *machine = machine_create(&options.config, &options.engine, &workload, error);
    if (machine) {
        machine_run(machine);
        *counters = *machine_view(machine)->counters;
        machine_destroy(machine);
    }
    free(workload.programs);
    return !failed(error);
}

void sweep_store(struct sweep *sweep, size_t run, const struct counters *counters)
{
    sweep->done += !sweep->results[run].done;
    sweep->results[run] = (struct result){.counters = *counters, .done = true};
}

bool sweep_checks_passed(const struct sweep *sweep, struct error *error)
{
    for (size_t run = 0; run < sweep->grid.runs; run++) {
        struct error cause = {0};

        if (!checks_pass(&(struct checks){0}, &sweep->results[run].counters, &cause))
            return grid_blame(&sweep->grid, run, &cause, error);
    }
    return true;
}
