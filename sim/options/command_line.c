#include "sim/options/command_line.h"

#include "model/base/allocate.h"
#include "sim/options/boot_rules.h"
#include "sim/options/subcommands.h"
#include "sim/options/word_lists.h"

#include <stdlib.h>
#include <unistd.h>

static bool is_long_option(const char *word)
{
    return strncmp(word, "--", 2) == 0;
}

static bool find_option(const struct command_line *line, const char *word, enum option_id *id,
                        struct error *error)
{
    const char *after_dashes = word + (is_long_option(word) ? 2 : 1);
    char *name = format_text("%.*s", (int)strcspn(after_dashes, "="), after_dashes);
    bool found = option_find(name, id, error);

    free(name);
    if (!found)
        return false;

    const struct option_info *option = option_info(*id);
    enum subcommand owner = (enum subcommand)log2_of(option->traits);

    if (!is_long_option(word))
        return fail(error, "unknown option %.100s; did you mean --%s?", word, option->name);
    if (line->subcommand == SUBCOMMAND_BOOT && (option->traits & (IN_RUN | IN_BOOT)) == IN_RUN)
        return fail(error, "--%s means nothing in a boot: %s", option->name, boot_refusal(*id));
    if (!(option->traits & 1U << line->subcommand))
        return fail(error, "--%s is an option of `mmulab %s`, not of `mmulab %s`", option->name,
                    subcommand_info(owner)->name, subcommand_info(line->subcommand)->name);
    return true;
}

static bool refuse_bare(const struct option_info *option, struct error *error)
{
    char *wanted =
        option->value_name ? copy_text(option->value_name) : words_in_prose(option->words);

    fail(error, "--%s needs a value: %s", option->name, wanted);
    free(wanted);
    return false;
}

static bool is_stray_switch(const char *word)
{
    return word && word_is_in(word_of(word), "on off") && access(word, F_OK) != 0;
}

/* Takes --NAME, --NAME=VALUE or --NAME VALUE, and leaves *word at the last word that it used. */
static bool take_option(struct command_line *line, char ***word, struct error *error)
{
    const char *equals = strchr(**word, '='), *next = (*word)[1], *value;
    enum option_id id;

    if (!find_option(line, **word, &id, error))
        return false;
    if (!equals && option_info(id)->type == VALUE_FLAG && is_stray_switch(next))
        return fail(error, "%s takes no separate value; write %s=%s", **word, **word, next);
    if (equals)
        value = equals + 1;
    else if (option_info(id)->type == VALUE_FLAG)
        value = "on";
    else if (next && !is_long_option(next))
        value = *++*word;
    else
        return refuse_bare(option_info(id), error);

    if (id == OPTION_REFS && line->values[id])
        return fail(error, "--refs is given twice; join the two, or put each in a file of its own");
    if (id == OPTION_GENERATE)
        line->generators[line->generator_count++] = value;
    line->values[id] = value;
    return true;
}

bool command_line_parse(struct command_line *line, enum subcommand subcommand, int argc,
                        char **argv, struct error *error)
{
    *line = (struct command_line){.subcommand = subcommand, .argc = argc, .argv = argv};
    line->files = allocate((size_t)argc, sizeof *line->files);
    line->generators = allocate((size_t)argc, sizeof *line->generators);

    for (char **word = argv + 2; *word; word++) {
        if (strcmp(*word, "--") == 0) {
            line->program = word + 1;
            return *line->program ||
                   fail(error, "-- needs a program to trace, as in `mmulab run -- ls /`");
        }
        if (strcmp(*word, "--help") == 0 || strcmp(*word, "-h") == 0)
            line->help = true;
        else if (**word != '-' || strcmp(*word, "-") == 0)
            line->files[line->file_count++] = *word;
        else if (!take_option(line, &word, error))
            return false;
    }
    return true;
}

void command_line_free(struct command_line *line)
{
    free(line->files);
    free(line->generators);
}

bool command_line_options(const struct command_line *line, struct options *options,
                          struct error *error)
{
    options_init(options, line->subcommand);
    for (enum option_id id = 0; id < OPTION_COUNT; id++) {
        if (line->values[id] && !options_set(options, id, line->values[id], error))
            return false;
    }
    return options_finish(options, error);
}

/* A trace of several processes is read once before the run, for these (sim/replay/survey.h). */
static bool is_surveyed(const struct command_line *line, const struct config *config)
{
    const struct policy_type *policy = config->paging.policy.type;

    return (policy && policy->reads_ahead) ||
           (config->processes.scope == SCOPE_LOCAL && line->file_count > 0);
}

struct input_request command_line_input(const struct command_line *line,
                                        const struct options *options)
{
    return (struct input_request){
        .files = line->files,
        .file_count = line->file_count,
        .refs = options->refs,
        .generators = line->generators,
        .generator_count = line->generator_count,
        .program = (const char *const *)line->program,
        .options = options->trace,
        .many_passes = options->copies > 1 || is_surveyed(line, &options->config),
    };
}
