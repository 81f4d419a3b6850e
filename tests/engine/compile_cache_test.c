#include "tests/support/support.h"

#include <criterion/criterion.h>
#include <glob.h>
#include <unistd.h>

static const char *only_match(const char *pattern)
{
    glob_t found;

    cr_assert_eq(glob(pattern, 0, NULL, &found), 0, "nothing matches %s", pattern);
    cr_assert_eq(found.gl_pathc, 1);

    const char *path = text_of("%s", found.gl_pathv[0]);

    globfree(&found);
    return path;
}

/* One test, because each start from nothing compiles Verilator's library. */
Test(engine_cache, first_runs_work_together_away_from_the_checkout_with_no_cache_folder)
{
    const char *temporary = scratch_folder("odd 'tmp' $HOME");
    struct launch launch = {
        .arguments = WORDS("run", "--json", "--mode", "registers", "--refs", "1 2 1"),
        .directory = scratch_folder("some where"),
        .environment = WORDS(text_of("XDG_CACHE_HOME=%s", scratch_file("a file", "")),
                             text_of("TMPDIR=%s", temporary)),
    };
    struct run *first = run_start(launch), *second = run_start(launch);

    assert_status(run_wait(first), 0);
    assert_status(run_wait(second), 0);
    cr_assert_eq(result_count(second, "page_faults"), 2);

    /* Loading an object that is cut short raises SIGBUS. */
    const char *cache = only_match(text_of("%s/mmulab-cache-*", temporary));

    cr_assert_eq(truncate(only_match(text_of("%s/mmu-*/mmu.so", cache)), 8192), 0);
    cr_assert_eq(truncate(only_match(text_of("%s/verilator-*/runtime.o", cache)), 8192), 0);
    assert_status(run_launch(launch), 0);
}

Test(engine_cache, without_verilator_the_model_runs_and_the_verilog_says_what_to_install)
{
    struct launch launch = {.arguments = WORDS("run", "--refs", "1"),
                            .environment = WORDS("PATH=/nowhere")};

    assert_refused(run_launch(launch), "needs verilator");
    launch.arguments =
        WORDS("run", "--refs", "1", "--engine", "model", "--wave", scratch_path("run.vcd"));
    assert_status(run_launch(launch), 0);
    cr_assert(file_exists(scratch_path("run.vcd")));
}

Test(engine_cache, a_plug_in_that_is_cut_short_in_the_cache_is_compiled_again)
{
    struct launch launch = {
        .arguments = WORDS("run", "--engine=model", "--refs=1", "--policy=examples/policies/mru.c"),
        .environment = WORDS(text_of("XDG_CACHE_HOME=%s", scratch_path("cache"))),
    };

    assert_status(run_launch(launch), 0);
    cr_assert_eq(truncate(only_match(scratch_path("cache/mmulab/*/*.so")), 4096), 0);
    cr_assert_eq(truncate(only_match(scratch_path("cache/mmulab/*/mmulab/policy.h")), 100), 0);
    assert_status(run_launch(launch), 0);
}
