/* Users' code prints as it is debugged, and that must not spoil the data on standard output. */
#include "tests/support/support.h"

#include <criterion/criterion.h>
#include <string.h>
#include <unistd.h>

/* An example with something printed as it is loaded, in each `hook`, and as it is unloaded. */
static const char *talkative(const char *example, const char *hook)
{
    const char *text = read_file(example, NULL), *start = strstr(text, hook);

    cr_assert_not_null(start, "%s has no %s", example, hook);

    const char *body = strchr(start, '{') + 1;

    return scratch_file(
        "talkative.c",
        text_of(
            "#include <stdio.h>\n#include <unistd.h>\n"
            "__attribute__((constructor)) static void hello(void)\n"
            "{ puts(\"chatter at the start\"); fflush(stdout); }\n"
            "__attribute__((destructor)) static void bye(void) { puts(\"chatter at the end\"); }\n"
            "%.*s printf(\"chatter %%d\\n\", 7); write(1, \"chatter\\n\", 8); %s",
            (int)(body - text), text, body));
}

static void assert_only_data(const struct run *run)
{
    assert_status(run, 0);
    cr_assert_null(strstr(run->out, "chatter"), "%s printed %.300s", run->command, run->out);
    cr_assert_str_not_empty(run->out);
    assert_contains(run->err, "chatter 7");
}

Test(tools_printing, a_policy_prints_beside_the_data)
{
    static const char *const lines[] = {"run --json", "run --log -", "run --timeline /dev/stdout",
                                        "sweep --json", "sweep --csv -"};
    const char *policy = talkative("examples/policies/mru.c", "void loaded(");

    for (size_t i = 0; i < sizeof lines / sizeof *lines; i++)
        assert_only_data(
            mmulab_line("%s --engine model --refs '1 2' --policy '%s'", lines[i], policy));
}

Test(tools_printing, a_pager_prints_beside_the_data)
{
    static const char *const lines[] = {"run --json", "run --log -", "sweep --json"};
    const char *pager = talkative("examples/pagers/fifo.c", "void pager_fault(");

    for (size_t i = 0; i < sizeof lines / sizeof *lines; i++)
        assert_only_data(
            mmulab_line("%s --engine model --refs '1 2' --pager '%s'", lines[i], pager));
}

Test(tools_printing, a_policy_prints_among_the_lines_of_a_report)
{
    const char *policy = talkative("examples/policies/mru.c", "void loaded(");

    assert_contains(mmulab("run", "--engine=model", "--refs=1", "--policy", policy)->out,
                    "chatter 7");
}

Test(tools_printing, the_verilog_prints_beside_the_data)
{
    const char *ours = read_file("rtl/permission.v", NULL);

    scratch_folder("mine");
    scratch_file("mine/permission.v",
                 text_of("%.*s initial begin\n"
                         "  $display(\"chatter %%0d\", 7);\n"
                         "  $fdisplay(32'h8000_0001, \"chatter to a file descriptor\");\n"
                         "  $fwrite(1, \"chatter to a channel\\n\");\n"
                         "end\nendmodule\n",
                         (int)(strstr(ours, "endmodule") - ours), ours));

    const struct run *run = mmulab("run", "--json", "--refs=1", "--rtl", scratch_path("mine"));

    assert_only_data(run);
    assert_contains(run->err, "chatter to a channel");
}

Test(tools_printing, a_users_library_that_is_cut_short_is_refused)
{
    const char *library = scratch_path("mru.so");

    assert_status(run_program("cc", "-shared", "-fPIC", "-Iinclude", "examples/policies/mru.c",
                              "-o", library),
                  0);
    cr_assert_eq(truncate(library, 4096), 0);
    assert_refused(mmulab("run", "--engine=model", "--refs=1", "--policy", library), "cut short");
}
