#include "sim/cli/run_files.h"

#include "sim/options/protect.h"

static bool open_one(struct run_files *files, const struct options *options, const char *option,
                     const char *path, struct output **output, struct error *error)
{
    if (!path)
        return true;
    *output = outputs_open(files->all, option, path, error);
    if (!*output)
        return false;
    if (!(*output)->is_stdout)
        return true;
    if (files->prose == stderr)
        return fail(error, "%s %s is standard output, which %s already has; name a file", option,
                    path, options->json ? "--json" : "another output");
    files->prose = stderr;
    return true;
}

bool run_files_open(struct run_files *files, const struct command_line *line,
                    const struct options *options, const struct input *input, struct error *error)
{
    *files = (struct run_files){.all = outputs_create(), .prose = options->json ? stderr : stdout};

    return protect_inputs(files->all, line, options, input, error) &&
           open_one(files, options, "--log", options->log, &files->log, error) &&
           open_one(files, options, "--timeline", options->timeline, &files->timeline, error) &&
           open_one(files, options, "--plot", options->plot, &files->plot, error) &&
           open_one(files, options, "--html", options->html, &files->html, error);
}
