/* What a run says, and leaves behind, when the user's Verilog is wrong. */
#include "tests/support/csv.h"
#include "tests/support/support.h"

#include <criterion/criterion.h>

static const struct run *run_without_dirty_bits(const char *engine)
{
    const char *folder = scratch_folder("rtl");
    const char *broken =
        run_program("sed", "s/set_dirty = .*;/set_dirty = 0;/", "rtl/ad_update.v")->out;

    assert_contains(broken, "set_dirty = 0;");
    scratch_file("rtl/ad_update.v", broken);
    return run_launch((struct launch){
        .arguments = WORDS("run", "--engine", engine, "--rtl", folder, "--frames", "1", "--refs",
                           "2 1w 2 1", "--log", "log.csv", "--timeline", "timeline.csv"),
        .directory = scratch_path("")});
}

Test(replay_failed_check, a_data_error_is_placed_and_every_output_is_written)
{
    const struct run *run = run_without_dirty_bits("rtl");
    struct csv_file log = csv_read(scratch_path("log.csv"));

    assert_status(run, 1);
    assert_contains(run->out, "1 data error\n");
    assert_contains(run->err,
                    text_of("reference 4: refs read %s at 0x1000", csv_cell(&log, 3, "value")));
    assert_contains(run->err, text_of("the shadow copy has %s", csv_cell(&log, 1, "value")));
    cr_assert(file_exists(scratch_path("timeline.csv")));
}

Test(replay_failed_check, a_run_that_lockstep_stops_keeps_its_evidence_but_has_no_results)
{
    const struct run *run = run_without_dirty_bits("lockstep");
    struct csv_file log = csv_read(scratch_path("log.csv"));

    assert_status(run, 1);
    cr_assert_str_empty(run->out);
    cr_assert_eq(log.rows, 2);
    cr_assert_str_empty(csv_cell(&log, 1, "pa"), "the store never completed");
    cr_assert(file_exists(scratch_path("mmulab-failure.fst")));
    cr_assert_not(file_exists(scratch_path("timeline.csv")));
}
