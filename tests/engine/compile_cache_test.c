#include "sim/host/cache.h"
#include "tests/support/support.h"

#include <criterion/criterion.h>
#include <glob.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <unistd.h>

static atomic_int builds;

static bool build_slowly(void *works, const char *folder, struct error *error)
{
    builds++;
    usleep(50000);
    return write_source(folder, "a/b", "built", error) && (works || fail(error, "no good"));
}

static void *get_entry(void *works)
{
    struct error error = {0};

    return cache_get(&(struct cache_entry){"test", 1, build_slowly, works}, &error);
}

Test(engine_cache, threads_that_want_one_entry_build_it_once)
{
    pthread_t threads[4];
    void *path;

    setenv("XDG_CACHE_HOME", scratch_path("not/there/yet"), 1);
    for (int i = 0; i < 4; i++)
        pthread_create(&threads[i], NULL, get_entry, "works");
    for (int i = 0; i < 4; i++) {
        pthread_join(threads[i], &path);
        cr_assert_str_eq(read_file(text_of("%s/a/b", (char *)keep(path)), NULL), "built");
    }
    cr_assert_eq(builds, 1);
}

Test(engine_cache, a_failed_build_leaves_no_entry)
{
    setenv("XDG_CACHE_HOME", scratch_folder("cache"), 1);
    cr_assert_null(get_entry(NULL));
    cr_assert_not_null(keep(get_entry("works")));
    cr_assert_eq(builds, 2);
}

Test(engine_cache, a_temporary_folder_that_others_can_write_to_is_not_trusted)
{
    struct error error = {0};

    setenv("XDG_CACHE_HOME", scratch_file("a file", ""), 1);
    setenv("TMPDIR", scratch_folder("tmp"), 1);
    assert_status(run_program("chmod", "777", keep(cache_folder(&error))), 0);
    cr_assert_null(cache_folder(&error));
    assert_contains(error.message, "set XDG_CACHE_HOME");
}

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

    /* A damaged entry is compiled again. */
    cr_assert_eq(truncate(only_match(text_of("%s/mmulab-cache-*/mmu-*/mmu.so", temporary)), 0), 0);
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
