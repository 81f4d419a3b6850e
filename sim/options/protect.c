#include "sim/options/protect.h"

#include "model/base/allocate.h"
#include "sim/engine/verilog/sources.h"
#include "sim/plugin/plugin.h"

#include <stdlib.h>
#include <unistd.h>

/* For a name that may not be a file's, such as that of a generator. */
static bool protect_if_file(struct outputs *outputs, const char *name, struct error *error)
{
    return !name || access(name, F_OK) != 0 || outputs_protect(outputs, name, error);
}

static bool protect_workload(struct outputs *outputs, const struct input *input,
                             struct error *error)
{
    const struct workload *workload = input_workload(input);

    for (size_t i = 0; i < input_trace_count(input); i++)
        protect_if_file(outputs, input_trace_summary(input, i).name, error);
    for (size_t i = 0; i < workload->program_count; i++) {
        for (size_t j = 0; j < workload->programs[i]->command_count; j++)
            protect_if_file(outputs, workload->programs[i]->commands[j].path, error);
    }
    return !failed(error);
}

static bool protect_plugin(struct outputs *outputs, const char *spec, struct error *error)
{
    char *path = spec ? format_text("%.*s", (int)plugin_path_length(spec), spec) : NULL;

    protect_if_file(outputs, path, error);
    free(path);
    return !failed(error);
}

/* A folder that cannot be loaded is left for the engine to report. */
static bool protect_verilog(struct outputs *outputs, const char *folder, struct error *error)
{
    struct sources sources = {0};

    if (folder)
        sources_load(&sources, folder, &(struct error){0});
    for (size_t i = 0; i < sources.count; i++)
        protect_if_file(outputs, sources.files[i].origin, error);
    sources_clear(&sources);
    return !failed(error);
}

bool protect_inputs(struct outputs *outputs, const struct command_line *line,
                    const struct options *options, const struct input *input, struct error *error)
{
    for (size_t i = 0; i < line->file_count; i++)
        outputs_protect(outputs, line->files[i], error);
    if (options->config.swap_path)
        outputs_protect(outputs, options->config.swap_path, error);
    protect_if_file(outputs, options->boot.bios, error);
    protect_if_file(outputs, options->boot.initrd, error);
    protect_if_file(outputs, options->boot.drive, error);
    protect_if_file(outputs, options->boot.symbols, error);
    return protect_if_file(outputs, options->config.image_path, error) &&
           protect_if_file(outputs, options->pager, error) &&
           protect_plugin(outputs, options->given[OPTION_POLICY], error) &&
           protect_verilog(outputs, options->engine.rtl_dir, error) &&
           (!input || protect_workload(outputs, input, error));
}
