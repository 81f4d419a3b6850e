/* The manual page, and the option tables of docs/commands.md. */
#include "sim/cli/help.h"

#include "model/counters.h"
#include "sim/options/policy_spec.h"

#include <stdlib.h>

static void print_roff(FILE *out, const char *text)
{
    for (; *text; text++) {
        if (*text == '-')
            fputc('\\', out);
        fputc(*text, out);
    }
}

static void print_entry(FILE *out, const char *term, const char *meaning)
{
    fputs(".TP\n\\fB", out);
    print_roff(out, term);
    fputs("\\fR\n\\&", out);
    print_roff(out, meaning);
    fputc('\n', out);
}

static void print_commands(FILE *out)
{
    fputs(".SH SYNOPSIS\n.nf\n", out);
    for (enum subcommand each = 0; each < SUBCOMMAND_COUNT; each++) {
        fprintf(out, "\\fBmmulab %s\\fR [OPTIONS] ", subcommand_info(each)->name);
        print_roff(out, subcommand_info(each)->operands);
        fputc('\n', out);
    }
    fputs("\\fBmmulab \\-\\-help\\fR | \\fB\\-\\-version\\fR\n.fi\n"
          ".SH DESCRIPTION\n"
          "mmulab co-simulates a Verilog memory-management unit, cycle by cycle, with an\n"
          "operating system in C that serves its page faults from a swap disk.\n",
          out);
    for (enum subcommand each = 0; each < SUBCOMMAND_COUNT; each++) {
        const struct subcommand_info *info = subcommand_info(each);

        fprintf(out, ".TP\n.B %s\n%s.\n", info->name, info->summary);
        print_roff(out, info->details);
        fputc('\n', out);
    }
}

/* Calls `print` with the synopsis and the description of each option that users see. */
static void print_each_option(FILE *out, const char *before_heading, const char *after_heading,
                              void (*print)(FILE *, const char *, const char *))
{
    for (enum option_id id = 0; id < OPTION_COUNT; id++) {
        const struct option_info *option = option_info(id);

        if (option->heading)
            fprintf(out, "%s%s%s", before_heading, option->heading, after_heading);
        if (option->traits & HIDDEN)
            continue;

        char *synopsis = option_synopsis(option), *description = option_description(option);
        print(out, synopsis, description);
        free(synopsis);
        free(description);
    }
}

void manual_print(FILE *out)
{
    fputs(".TH MMULAB 1 \"\" \"mmulab " MMULAB_VERSION "\" \"User Commands\"\n.nh\n.ad l\n"
          ".SH NAME\nmmulab \\- a cycle-level laboratory for MMUs and paging\n",
          out);
    print_commands(out);
    fputs(".SH OPTIONS\n", out);
    print_each_option(out, ".SS ", "\n", print_entry);
    fputs(".SH POLICIES\n.nf\n", out);
    policy_spec_print_help(out);

    fputs(".fi\n.SH COUNTERS\nThese are keys of \\fB\\-\\-json\\fR and columns of a sweep.\n", out);
#define X(name, meaning) print_entry(out, #name, meaning);
    COUNTERS(X)
#undef X

    fputs(".SH EXIT STATUS\n", out);
    print_entry(out, "0",
                "The run finished, even if the simulated OS ended some of its processes.");
    print_entry(out, "1",
                "A check failed: a data error, an expect=, a leak, a vector or lockstep.");
    print_entry(out, "2", "Bad input or usage. No output file is left half written.");
    fputs(".SH ENVIRONMENT\n", out);
    print_entry(out, "XDG_CACHE_HOME",
                "Compiled Verilog and policies are kept in its folder mmulab (default ~/.cache).");
    print_entry(out, "TMPDIR", "Where temporary files go (default /tmp).");

    fputs(".SH EXAMPLES\n.nf\n", out);
    for (enum subcommand each = 0; each < SUBCOMMAND_COUNT; each++)
        print_roff(out, subcommand_info(each)->examples);
    fputs(".fi\n.SH SEE ALSO\n.BR gtkwave (1),\n.BR verilator (1).\n"
          "The full manual and the labs are in share/doc/mmulab, under the prefix of the\n"
          "installation.\n",
          out);
}

static void print_row(FILE *out, const char *synopsis, const char *description)
{
    fputs("| `", out);
    for (; *synopsis; synopsis++) {
        if (*synopsis == '|')
            fputc('\\', out);
        fputc(*synopsis, out);
    }
    fprintf(out, "` | %s |\n", description);
}

void manual_print_tables(FILE *out)
{
    print_each_option(out, "\n### ", "\n\n| Option | Meaning |\n| --- | --- |\n", print_row);
}
