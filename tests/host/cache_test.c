#include "sim/host/cache.h"
#include "tests/support/support.h"

#include <criterion/criterion.h>
#include <errno.h>
#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <sys/file.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

static bool no_locks;

/* Takes the C library's place, to act as NFS or Lustre does when it is mounted without locks. */
int flock(int fd, int operation)
{
    errno = ENOLCK;
    return no_locks ? -1 : (int)syscall(SYS_flock, fd, operation);
}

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

Test(host_cache, threads_that_want_one_entry_build_it_once)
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

Test(host_cache, a_failed_build_leaves_no_entry)
{
    setenv("XDG_CACHE_HOME", scratch_folder("cache"), 1);
    cr_assert_null(get_entry(NULL));
    cr_assert_not_null(keep(get_entry("works")));
    cr_assert_eq(builds, 2);
}

Test(host_cache, a_temporary_folder_that_others_can_write_to_is_not_trusted)
{
    struct error error = {0};

    setenv("XDG_CACHE_HOME", scratch_file("a file", ""), 1);
    setenv("TMPDIR", scratch_folder("tmp"), 1);
    assert_status(run_program("chmod", "777", keep(cache_folder(&error))), 0);
    cr_assert_null(cache_folder(&error));
    assert_contains(error.message, "set XDG_CACHE_HOME");
}

static const char *cache_listing(void)
{
    return run_program("ls", "-A", scratch_path("cache/mmulab"))->out;
}

Test(host_cache, without_locks_each_thread_still_gets_a_whole_entry)
{
    pthread_t threads[4];
    void *path;

    no_locks = true;
    setenv("XDG_CACHE_HOME", scratch_path("cache"), 1);
    for (int i = 0; i < 4; i++)
        pthread_create(&threads[i], NULL, get_entry, "works");
    for (int i = 0; i < 4; i++) {
        pthread_join(threads[i], &path);
        cr_assert_not_null(keep(path));
        cr_assert_str_eq(read_file(text_of("%s/a/b", (char *)path), NULL), "built");
    }
    cr_assert_str_eq(cache_listing(), "test-0000000000000001\n");
}

Test(host_cache, an_entry_that_is_damaged_in_any_way_is_built_again)
{
    static const char *const damage[] = {
        "printf bu >a/b",
        "printf BUILT >a/b",
        "rm a/b",
        "mv a/b a/c",
        ": >.seal",
        "rm -r a .seal",
        "rm -r \"$PWD\" && echo >\"$PWD\"",
    };

    setenv("XDG_CACHE_HOME", scratch_path("cache"), 1);

    const char *path = keep(get_entry("works"));

    for (int i = 0; i < (int)(sizeof damage / sizeof *damage); i++) {
        struct launch harm = {"sh", WORDS("-c", damage[i]), .directory = path};

        assert_status(run_launch(harm), 0);
        cr_assert_str_eq(keep(get_entry("works")), path);
        cr_assert_str_eq(keep(get_entry("works")), path);
        cr_assert_eq(builds, 2 + i, "after %s", damage[i]);
        cr_assert_str_eq(read_file(text_of("%s/a/b", path), NULL), "built");
    }
    cr_assert_str_eq(cache_listing(), "test-0000000000000001\n");
}

static bool die_while_building(void *context, const char *folder, struct error *error)
{
    (void)context;
    return write_source(folder, "half", "done", error) && raise(SIGKILL);
}

Test(host_cache, the_work_folder_of_a_killed_run_is_cleared_by_any_later_one)
{
    setenv("XDG_CACHE_HOME", scratch_path("cache"), 1);

    pid_t child = fork();

    if (child == 0)
        cache_get(&(struct cache_entry){"other", 2, die_while_building, NULL}, &(struct error){0});
    waitpid(child, NULL, 0);
    cr_assert_str_neq(run_program("find", scratch_path("cache"), "-name", "half")->out, "");
    keep(get_entry("works"));
    cr_assert_str_empty(run_program("find", scratch_path("cache"), "-name", "half")->out);
}

Test(host_cache, leftovers_whose_runs_cannot_be_asked_go_when_they_are_old)
{
    const char *cache = scratch_path("cache/mmulab");
    struct launch plant = {
        "sh",
        WORDS("-c", "touch -d '2 days ago' a.lock instance-a .mmulab-1-0-00000000 &&"
                    "touch -d '40 days ago' .mmulab-1-1-00000000 mine && touch b.lock"),
        .directory = cache};

    setenv("XDG_CACHE_HOME", scratch_path("cache"), 1);
    setenv("LC_ALL", "C", 1);
    keep(get_entry("works"));
    assert_status(run_launch(plant), 0);
    keep(get_entry("works"));
    cr_assert_str_eq(cache_listing(),
                     ".mmulab-1-0-00000000\nb.lock\nmine\ntest-0000000000000001\n");
}
