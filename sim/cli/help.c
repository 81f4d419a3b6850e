#include "sim/cli/help.h"

#include "model/base/allocate.h"
#include "sim/options/policy_spec.h"
#include "sim/options/word_lists.h"

#include <stdlib.h>
#include <string.h>

enum { WIDTH = 80, HELP_COLUMN = 24 };

char *option_synopsis(const struct option_info *option)
{
    if (option->type == VALUE_FLAG)
        return format_text("--%s", option->name);

    char *value =
        option->value_name ? copy_text(option->value_name) : words_joined(option->words, '|');
    char *synopsis = format_text("--%s %s", option->name, value);

    free(value);
    return synopsis;
}

char *option_description(const struct option_info *option)
{
    if (!option->initial)
        return copy_text(option->help);
    return format_text("%s (default %s)", option->help, option->initial);
}

/* The cursor is already in column `indent`. */
static void print_wrapped(FILE *out, const char *text, int indent)
{
    int column = indent;

    while (*text) {
        int length = (int)strcspn(text, " ");

        if (column > indent && column + 1 + length > WIDTH) {
            fprintf(out, "\n%*s", indent, "");
            column = indent;
        }
        column += fprintf(out, "%s%.*s", column > indent ? " " : "", length, text);
        text += length + (text[length] == ' ');
    }
    fputc('\n', out);
}

static void print_option(FILE *out, const struct option_info *option)
{
    char *synopsis = option_synopsis(option), *description = option_description(option);
    int column = fprintf(out, "  %s", synopsis);

    if (column + 2 > HELP_COLUMN) {
        fputc('\n', out);
        column = 0;
    }
    fprintf(out, "%*s", HELP_COLUMN - column, "");
    print_wrapped(out, description, HELP_COLUMN);
    free(synopsis);
    free(description);
}

static void print_options(FILE *out, unsigned subcommands)
{
    const char *heading = NULL;

    for (enum option_id id = 0; id < OPTION_COUNT; id++) {
        const struct option_info *option = option_info(id);

        if (option->heading)
            heading = option->heading;
        if (!(option->traits & subcommands) || option->traits & HIDDEN)
            continue;
        if (heading)
            fprintf(out, "\n%s:\n", heading);
        heading = NULL;
        print_option(out, option);
    }
    if (option_info(OPTION_POLICY)->traits & subcommands) {
        fputs("\nPolicies:\n", out);
        policy_spec_print_help(out);
    }
}

static void print_examples(FILE *out, const char *lines)
{
    for (; *lines; lines += strcspn(lines, "\n") + 1)
        fprintf(out, "  %.*s\n", (int)strcspn(lines, "\n"), lines);
}

void help_print_overview(FILE *out)
{
    fputs("mmulab co-simulates a Verilog MMU with an operating system in C.\n\nUsage:\n", out);
    for (enum subcommand each = 0; each < SUBCOMMAND_COUNT; each++) {
        const struct subcommand_info *info = subcommand_info(each);

        fprintf(out, "  mmulab %-5s [OPTIONS] %s\n      %s\n", info->name, info->operands,
                info->summary);
    }
    fputs("  mmulab COMMAND --help\n      Only that command's options\n  mmulab --version\n", out);
    print_options(out, (1U << SUBCOMMAND_COUNT) - 1);
    fputs("\nExamples:\n", out);
    for (enum subcommand each = 0; each < SUBCOMMAND_COUNT; each++)
        print_examples(out, subcommand_info(each)->examples);
    fputs("\nExit status: 0 done; 1 a check failed; 2 bad input or usage.\n", out);
}

void help_print_subcommand(FILE *out, enum subcommand subcommand)
{
    const struct subcommand_info *info = subcommand_info(subcommand);

    fprintf(out, "Usage: mmulab %s [OPTIONS] %s\n\n%s.\n\n", info->name, info->operands,
            info->summary);
    print_wrapped(out, info->details, 0);
    print_options(out, 1U << subcommand);
    fputs("\nExamples:\n", out);
    print_examples(out, info->examples);
}
