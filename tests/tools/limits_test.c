/* Shared servers limit what a program may use, and kill those that run too long. */
#include "tests/support/support.h"

#include <criterion/criterion.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define BELADY "--refs=1 2 3 4 1 2 5 1 2 3 4 5"

static void needs_little_address_space(void)
{
#ifdef __SANITIZE_ADDRESS__
    cr_skip_test("AddressSanitizer itself reserves terabytes");
#endif
}

Test(tools_limits, a_small_run_works_in_a_gigabyte, .init = needs_little_address_space)
{
    static const char *const limits[] = {"-v 1000000", "-v 4194304", "-v 4300000", "-d 1000000"};
    static const char *const modes[] = {"sv32", "sv39", "sv57", "x86-32", "flat", "registers"};

    for (size_t i = 0; i < sizeof limits / sizeof *limits; i++) {
        for (size_t j = 0; j < sizeof modes / sizeof *modes; j++) {
            const struct run *run =
                mmulab_limited(limits[i], WORDS("run", "--json", "--engine=model", "--mode",
                                                modes[j], "--frames=3", "--policy=fifo", BELADY));

            assert_status(run, 0);
            cr_assert_eq(result_count(run, "page_faults"), 9);
        }
    }
}

Test(tools_limits, so_do_the_verilog_a_fork_and_a_sweep, .init = needs_little_address_space)
{
    const char *forks = "testbench/scenarios/copy-on-write.scn", *limit = "-v 1000000";

    assert_status(mmulab_limited(limit, WORDS("run", "--frames=1", "--refs=1 2")), 0);
    assert_status(mmulab_limited(limit, WORDS("run", "--engine=model", "--mode=flat", forks)), 0);
    assert_status(mmulab_limited(limit, WORDS("sweep", "--frames=1..4", BELADY)), 0);
}

Test(tools_limits, a_run_that_needs_more_is_told_of_the_limit, .init = needs_little_address_space)
{
    assert_refused(
        mmulab_limited("-v 1000000", WORDS("run", "--engine=model", "--frames=1M", "--refs=1")),
        "raise ulimit -v");
}

Test(tools_limits, a_plot_with_no_room_blames_the_file_and_not_gnuplot)
{
    const char *full = scratch_path("full.svg"), *large = scratch_path("large.png");
    const struct run *run = mmulab_limited("-f 24", WORDS("sweep", "--refs=1", "--plot", large));

    assert_status(run, 2);
    assert_contains(run->err, "large.png: cannot write: File too large");
    cr_assert_not(file_exists(large));

    cr_assert_eq(symlink("/dev/full", full), 0);
    run = mmulab("run", "--engine=model", "--refs=1", "--plot", full);
    assert_refused(run, "full.svg: cannot write: No space left");
}

Test(tools_limits, an_fst_with_no_room_is_not_passed_off_as_whole)
{
    const char *wave = scratch_path("run.fst");

    /* As on a full disk, its writes fail, and it goes on. */
    putenv((char *)mock_program("vcd2fst",
                                "trap '' XFSZ; ulimit -f 4; PATH=${PATH#*:} exec vcd2fst \"$@\""));
    assert_refused(mmulab("run", "--engine=model", "--wave", wave, "testbench/sample.trace"),
                   "vcd2fst could not write");
    cr_assert_not(file_exists(wave));
}

static size_t drafts_in(const char *folder)
{
    return strlen(run_program("find", folder, "-name", ".mmulab-*", "-printf", "x")->out);
}

static struct run *start_endless_run(const char *folder)
{
    struct run *run = run_start(
        (struct launch){.arguments = WORDS("run", "--engine=model", "--generate=zipf:refs=1000G",
                                           "--timeline=a.csv", "--wave=a.fst"),
                        .directory = folder});

    /* Those of the timeline, the waveform and its layout. */
    for (int tries = 0; tries < 600 && drafts_in(folder) < 3; tries++)
        usleep(100000);
    return run;
}

Test(tools_limits, a_later_run_clears_the_drafts_of_a_killed_run_but_not_of_a_live_one)
{
    const char *folder = scratch_folder("work");
    struct launch later = {.arguments = WORDS("run", "--engine=model", "--refs=1", "--wave=b.fst"),
                           .directory = folder};

    setenv("TMPDIR", folder, 1);

    struct run *endless = start_endless_run(folder);

    kill(endless->pid, SIGSTOP);

    int status = run_launch(later)->status;
    size_t kept = drafts_in(folder);

    kill(endless->pid, SIGKILL);
    run_wait(endless);
    cr_assert_eq(status, 0);
    cr_assert_geq(kept, 3);
    assert_status(run_launch(later), 0);
    cr_assert_eq(drafts_in(folder), 0);
}
