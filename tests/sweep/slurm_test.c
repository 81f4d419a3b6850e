/* --slurm against stand-ins for Slurm's commands. `make test-slurm` uses the real ones. */
#include "tests/support/support.h"

#include <criterion/criterion.h>
#include <stdlib.h>

#define SWEEP "sweep", "--refs=1 2 3 4 1 2 5 1 2 3 4 5", "--policy=fifo", "--frames=3..5", "--csv=-"

static void use_mocks(void)
{
    const char *mocks = keep(realpath("tests/slurm/mock", NULL));

    setenv("PATH", text_of("%s:%s", mocks, getenv("PATH")), 1);
    unsetenv("SBATCH_CLUSTERS");
    unsetenv("SLURM_CLUSTERS");
}

TestSuite(sweep_slurm, .init = use_mocks);

static const struct run *sweep_with(const char *const *environment)
{
    return run_launch((struct launch){.arguments = WORDS(SWEEP, "--slurm"),
                                      .directory = scratch_path("."),
                                      .environment = environment});
}

static void assert_done(const struct run *run, const char *submissions)
{
    assert_status(run, 0);
    cr_assert_str_eq(run->out, mmulab(SWEEP)->out);
    cr_assert_str_eq(read_file(scratch_path("submissions"), NULL), submissions);
}

Test(sweep_slurm, a_users_filters_do_not_hide_the_job)
{
    assert_done(sweep_with(WORDS("SQUEUE_PARTITION=gpu", "SQUEUE_ACCOUNT=thesis", "SQUEUE_QOS=long",
                                 "SQUEUE_LICENSES=x", "SQUEUE_STATES=PENDING")),
                "0-2\n");
}

Test(sweep_slurm, a_job_that_has_ended_is_not_waited_for_while_it_stays_listed)
{
    assert_done(sweep_with(WORDS("SQUEUE_STATES=all", "MOCK_STATES=")), "0-2\n");
}

Test(sweep_slurm, the_job_is_looked_for_on_the_cluster_that_it_went_to)
{
    assert_done(sweep_with(WORDS("SBATCH_CLUSTERS=away")), "0-1\n");
}

Test(sweep_slurm, the_array_fits_each_of_several_clusters)
{
    assert_done(sweep_with(WORDS("SLURM_CLUSTERS=home,away", "MOCK_STATES=")), "0-1\n");
}

Test(sweep_slurm, a_requeued_or_suspended_job_is_waited_for)
{
    assert_done(sweep_with(WORDS("MOCK_STATES=REQUEUED/None;SUSPENDED/None;")), "0-2\n");
}

Test(sweep_slurm, a_job_that_is_requeued_and_held_is_reported_and_can_be_taken_up_again)
{
    assert_refused(sweep_with(WORDS("MOCK_STATES=PENDING/launch failed requeued held;")),
                   "17 is PENDING (launch failed requeued held), and will not run by itself");
    assert_done(sweep_with(NULL), "0-2\n");
}

Test(sweep_slurm, a_job_that_its_partition_will_not_start_is_pointed_out)
{
    const struct run *run = sweep_with(WORDS("MOCK_STATES=PENDING/PartitionTimeLimit;"));

    assert_done(run, "0-2\n");
    assert_contains(run->err, "17 is PENDING (PartitionTimeLimit)");
}

Test(sweep_slurm, a_task_that_fails_once_is_submitted_again_even_with_sbatch_wait)
{
    const char *policy = keep(realpath("tests/sweep/data/gated.c", NULL));

    scratch_file("crash-once-2", "");
    assert_status(
        run_launch((struct launch){
            .arguments = WORDS("sweep", "--refs=1", "--frames=1,2", "--policy", policy, "--slurm"),
            .directory = scratch_path("."),
            .environment = WORDS("SBATCH_WAIT=1", "MOCK_STATES=")}),
        0);
    cr_assert_str_eq(read_file(scratch_path("submissions"), NULL), "0-1\n1-1\n");
}
