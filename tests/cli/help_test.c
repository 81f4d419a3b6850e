#include "sim/options/option_table.h"
#include "tests/support/support.h"

#include <criterion/criterion.h>

Test(cli_help, each_command_lists_its_own_options_and_no_others)
{
    static const char *const commands[] = {"run", "sweep", "boot", "check", "verify", "synth"};

    for (enum subcommand each = 0; each < SUBCOMMAND_COUNT; each++) {
        const struct run *run = mmulab(commands[each], "--help");

        assert_status(run, 0);
        for (enum option_id id = 0; id < OPTION_COUNT; id++) {
            const struct option_info *option = option_info(id);
            bool listed = strstr(run->out, text_of("\n  --%s ", option->name));

            cr_assert_eq(listed, option->traits & 1U << each && !(option->traits & HIDDEN),
                         "--%s in %s", option->name, commands[each]);
        }
    }
}

Test(cli_help, the_overview_has_the_commands_the_defaults_and_the_policies)
{
    const struct run *run = mmulab("--help");

    assert_status(run, 0);
    assert_contains(run->out, "mmulab sweep");
    assert_contains(run->out, "(default sv48)");
    assert_contains(run->out, "clock-pro");
}

Test(cli_help, version_is_one_line)
{
    cr_assert_str_eq(mmulab("--version")->out, "mmulab " MMULAB_VERSION "\n");
}

Test(cli_help, the_manual_page_has_options_counters_and_exit_statuses)
{
    const char *page = mmulab("manual")->out;

    assert_contains(page, ".TH MMULAB 1");
    assert_contains(page, "\\fB\\-\\-tlb\\-ways N\\fR");
    assert_contains(page, "\\fBcow_copies\\fR");
    assert_contains(page, ".SH EXIT STATUS");
}

Test(cli_help, the_docs_have_the_current_option_table)
{
    cr_assert(strstr(read_file("docs/commands.md", NULL), mmulab("option-tables")->out),
              "docs/commands.md is out of date; run make docs-options");
}

Test(cli_help, the_docs_explain_every_key_of_the_json)
{
    const char *docs = read_file("docs/results.md", NULL), *key;
    json_t *results = simulate("--engine model --refs 1")->json, *value;

    cr_assert(results);
    json_object_foreach(results, key, value)
    {
        cr_expect(strstr(docs, text_of("`%s`", key)), "docs/results.md lacks %s", key);
    }
}

static const char *completions(const char *words)
{
    const char *script = text_of("%s\nCOMP_WORDS=(mmulab %s)\n"
                                 "COMP_CWORD=$((${#COMP_WORDS[@]} - 1))\n"
                                 "_mmulab\necho -n \"${COMPREPLY[*]}\"",
                                 mmulab("completion")->out, words);

    return run_program("bash", "-c", script)->out;
}

Test(cli_help, bash_completes_commands_options_and_values)
{
    cr_assert_str_eq(completions("s"), "sweep synth");
    cr_assert_str_eq(completions("run --tlb-"), "--tlb-ways --tlb-policy");
    cr_assert_str_eq(completions("run --cs"), "");
    cr_assert_str_eq(completions("sweep --cs"), "--csv");
    cr_assert_str_eq(completions("run --mode sv3"), "sv32 sv39");
    cr_assert_str_eq(completions("run --walker ="), "hardware software");
    cr_assert_str_eq(completions("run --policy = cl"), "clock clock-pro");
}
