#include "tests/support/support.h"

#include <criterion/criterion.h>
#include <signal.h>
#include <unistd.h>

static const char *files_in(const char *folder)
{
    return run_program("ls", "-A", folder)->out;
}

/* One line of message, status 2, an old output kept and no new one begun. */
static void assert_loses_nothing(const char *arguments, const char *place, const char *cause)
{
    const char *folder = scratch_folder("out"), *log = scratch_file("out/log.csv", "precious");
    const struct run *run =
        mmulab_line("run --engine model --log '%s' --timeline '%s/t.csv' --wave '%s/w.fst' "
                    "--html '%s/p.html' %s",
                    log, folder, folder, folder, arguments);

    assert_refused(run, place);
    assert_contains(run->err, cause);
    cr_assert_str_eq(strchr(run->err, '\n'), "\n");
    cr_assert_str_eq(files_in(folder), "log.csv\n");
    cr_assert_str_eq(read_file(log, NULL), "precious");
}

/* Long enough that outputs have been written to before the last line is read. */
static const char *trace_ending_in(const char *last_line)
{
    static const char line[] = "0041f7a0 R\n";
    char *text = keep(calloc(50000, sizeof line)), *end = text;

    for (int i = 0; i < 49999; i++)
        end = stpcpy(end, line);
    return scratch_file("gcc.trace", text_of("%s%s\n", text, last_line));
}

Test(cli_bad_input, an_unknown_option_is_named)
{
    assert_loses_nothing("--frmes 3 --refs 1", "--frmes", "did you mean --frames?");
}

Test(cli_bad_input, zero_frames_are_refused)
{
    assert_loses_nothing("--frames 0 --refs 1", "--frames", "at least 1");
}

Test(cli_bad_input, a_malformed_line_is_placed)
{
    assert_loses_nothing(trace_ending_in("0041zz7a0 R"), "gcc.trace:50000:", "0041zz7a0");
}

Test(cli_bad_input, an_address_too_wide_for_the_mode_names_one_that_fits)
{
    assert_loses_nothing(text_of("--mode sv39 '%s'", trace_ending_in("7ffd3a2c1008 W")),
                         "gcc.trace:50000:", "--mode sv48");
}

Test(cli_bad_input, a_truncated_archive_is_not_taken_for_a_short_trace)
{
    const char *trace = trace_ending_in("0041f7a0 W");
    size_t size;

    assert_status(run_program("gzip", trace), 0);
    const char *bytes = read_file(text_of("%s.gz", trace), &size);
    assert_loses_nothing(scratch_bytes("cut.gz", bytes, size / 2), "cut.gz", "truncated");
}

Test(cli_bad_input, a_swap_file_that_cannot_be_written_is_named)
{
    assert_loses_nothing(text_of("--refs 1w --swap '%s'", scratch_path("absent/swap")),
                         "absent/swap", "No such file");
}

Test(cli_bad_input, a_missing_trace_is_named)
{
    assert_loses_nothing(scratch_path("absent.trace"), "absent.trace", "No such file");
}

Test(cli_bad_input, mistakes_in_the_shape_of_the_command_show_the_way_out)
{
    assert_refused(mmulab(NULL), "mmulab --help");
    assert_refused(mmulab("rnu"), "did you mean `mmulab run`?");
    assert_refused(mmulab("gcc.trace"), "the first word is run, sweep");
    assert_refused(mmulab("run"), "nothing to run");
    assert_refused(mmulab("run", "--"), "needs a program");
    assert_refused(mmulab("run", "--frames"), "--frames needs a value");
    assert_refused(mmulab("run", "--log", "--json"), "--log needs a value");
    assert_refused(mmulab("run", "--reclaim", "off"), "--reclaim=off");
    assert_refused(mmulab("run", "--walker"), "hardware or software");
    assert_refused(mmulab("run", "-frames", "3"), "did you mean --frames?");
    assert_refused(mmulab("run", "--csv", "x"), "`mmulab sweep`");
    assert_refused(mmulab("run", "--refs", "1", "--refs", "2"), "twice");
    assert_refused(mmulab("run", "--refs", "1", "--frames", "2,4"), "mmulab sweep");
}

Test(cli_bad_input, no_output_replaces_an_input)
{
    const char *trace = scratch_file("a.trace", "1000 R\n"), *link = scratch_path("link.csv");
    const char *data = scratch_file("data", "x");
    const char *scenario =
        scratch_file("s.scn", "process p\ntrace a.trace\nprocess q\nmmap 0 4K r file=data\n");

    cr_assert_eq(symlink(trace, link), 0);
    assert_refused(mmulab("run", "--log", trace, trace), "would overwrite");
    assert_refused(mmulab("run", "--timeline", link, trace), "would overwrite");
    assert_refused(mmulab("run", "--log", trace, scenario), "would overwrite");
    assert_refused(mmulab("run", "--log", data, scenario), "would overwrite");
    assert_refused(mmulab("run", "--log", data, "--image", data, trace), "would overwrite");
    assert_refused(run_launch((struct launch){.arguments = WORDS("run", "--log", trace, "-"),
                                              .input_file = trace}),
                   "would overwrite");
    cr_assert_str_eq(read_file(trace, NULL), "1000 R\n");
    cr_assert_str_eq(read_file(data, NULL), "x");
}

Test(cli_bad_input, no_output_replaces_a_students_verilog)
{
    const char *folder = scratch_folder("mine"), *ours = read_file("rtl/tlb.v", NULL);
    const char *tlb = scratch_file("mine/tlb.v", ours);

    assert_refused(mmulab("run", "--refs", "1", "--rtl", folder, "--log", tlb), "would overwrite");
    cr_assert_str_eq(read_file(tlb, NULL), ours);
}

Test(cli_bad_input, two_outputs_cannot_share_a_file)
{
    assert_refused(
        mmulab("run", "--refs", "1", "--log", scratch_path("x"), "--timeline", scratch_path("./x")),
        "the same file");
    assert_refused(mmulab("run", "--refs", "1", "--json", "--log", "/dev/stdout"), "--json");
}

Test(cli_bad_input, an_output_that_cannot_be_written_is_named)
{
    const char *folder = scratch_folder("out");

    assert_refused(mmulab_line("run --refs 1 --log '%s/absent/x'", folder), "No such file");
    assert_refused(mmulab_line("run --refs 1 --log '%s'", folder), "Is a directory");
    assert_refused(
        mmulab_line("run --engine model --refs 1 --log /dev/full --timeline '%s/t'", folder),
        "--log /dev/full: cannot write: No space left");
    cr_assert_str_empty(files_in(folder));
}

Test(cli_bad_input, a_log_past_the_file_size_limit_is_reported_and_removed)
{
    const char *folder = scratch_folder("out");

    assert_refused(run_program("sh", "-c",
                               "ulimit -f 8; \"$MMULAB\" run --engine model --generate "
                               "loop:pages=2:refs=10K:writes=0 --log \"$0\"",
                               scratch_path("out/log.csv")),
                   "log.csv: cannot write: File too large");
    cr_assert_str_empty(files_in(folder));
}

Test(cli_bad_input, an_interrupted_run_leaves_no_file)
{
    const char *folder = scratch_folder("out");
    struct run *run = run_start((struct launch){
        .arguments = WORDS("run", "--engine", "model", "--generate", "loop:pages=8:refs=100G",
                           "--timeline", scratch_path("out/t.csv"))});

    for (int i = 0; i < 1000 && !*files_in(folder); i++)
        usleep(10000);
    usleep(50000);
    kill(run->pid, SIGINT);
    assert_status(run_wait(run), 128 + SIGINT);
    cr_assert_str_empty(files_in(folder));
}
