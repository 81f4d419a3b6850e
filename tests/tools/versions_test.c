/* Tools that are missing, too old or broken. `make test-tools` tries the newest real ones. */
#include "sim/host/tool.h"
#include "sim/wave/wave_file.h"
#include "tests/support/support.h"

#include <criterion/criterion.h>
#include <stdlib.h>

static const struct run *run_with(const char *path, const char *const *arguments)
{
    const char *cache = text_of("XDG_CACHE_HOME=%s", scratch_path("cache"));

    return run_launch((struct launch){.arguments = arguments, .environment = WORDS(path, cache)});
}

Test(tools_versions, an_old_verilator_is_named_with_the_version_needed_and_where_to_get_it)
{
    const char *path = mock_program(
        "verilator", "echo 'perl: warning: 5.34 cannot set the locale' >&2\n"
                     "test $1 = --version && echo 'Verilator 4.038 2020-07-11 rev v4.036-114'");
    const struct run *run = run_with(path, WORDS("run", "--refs=1"));

    assert_refused(run, "needs verilator 5.006 or newer, but the one in PATH is 4.038");
    assert_contains(run->err, "conda install -c conda-forge verilator");
    assert_contains(run->err, "--engine model");
    assert_status(run_with(path, WORDS("run", "--refs=1", "--engine=model")), 0);
}

Test(tools_versions, an_old_gnuplot_is_named_too)
{
    const char *path = mock_program("gnuplot", "echo 'gnuplot 5.2 patchlevel 8'");

    assert_refused(run_with(path, WORDS("sweep", "--refs=1", "--plot", scratch_path("a.svg"))),
                   "needs gnuplot 5.4 or newer, but the one in PATH is 5.2");
}

Test(tools_versions, half_a_picture_is_a_failure_whatever_gnuplot_says)
{
    const char *path = mock_program("gnuplot", "echo '<svg>'");

    assert_refused(run_with(path, WORDS("sweep", "--refs=1", "--plot", scratch_path("a.svg"))),
                   "gnuplot could not draw an SVG");
    cr_assert_not(file_exists(scratch_path("a.svg")));
}

Test(tools_versions, without_gtkwave_an_fst_is_refused_before_the_run)
{
    assert_refused(run_with("PATH=/nowhere", WORDS("run", "--engine=model", "--refs=1", "--wave",
                                                   scratch_path("a.fst"))),
                   "apt-get install gtkwave");
}

Test(tools_versions, without_gtkwave_the_waveform_of_a_failure_is_a_vcd)
{
    cr_assert_str_eq(keep(wave_writable_path("a.b/failure.fst")), "a.b/failure.fst");
    setenv("PATH", "/nowhere", 1);
    cr_assert_str_eq(keep(wave_writable_path("a.b/failure.fst")), "a.b/failure.vcd");
}

static bool will_do(const char *says, const char *least)
{
    putenv((char *)mock_program("tool", text_of("echo '%s'", says)));
    return tool_require(&(struct tool_need){"tool", "testing", "tool", .least = least},
                        &(struct error){0});
}

Test(tools_versions, versions_are_compared_number_by_number)
{
    cr_expect(will_do("Verilator 5.006 2023-01-22", "5.006"));
    cr_expect(will_do("Verilator 5.020 2024-01-01", "5.006"));
    cr_expect_not(will_do("Verilator 5.004 2022-12-14", "5.006"));
    cr_expect(will_do("gnuplot 6.0 patchlevel 5", "5.4"));
    cr_expect(will_do("gnuplot 5.10", "5.4"));
    cr_expect(will_do("x86_64-linux-g++ (GCC) 12.2.0", "8.1"));
    cr_expect_not(will_do("valgrind-3.15", "3.15.1"));
    cr_expect(will_do("a build from source", "5.4"));
}

Test(tools_versions, a_tool_may_print_much_while_it_is_fed_or_stop_reading)
{
    static const char *const commands[] = {"cat", "true"};

    for (size_t i = 0; i < 2; i++) {
        struct tool *tool = tool_start(".", WORDS(commands[i]));
        struct tool_output output;

        fprintf(tool->input, "%3000000s", "");
        cr_assert(tool_finish(tool, &output));
        cr_assert_eq(output.size, i == 0 ? 3000000 : 0);
        tool_output_free(&output);
    }
}
