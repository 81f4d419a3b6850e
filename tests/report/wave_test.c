#include "tests/wave/wave_support.h"

#include <criterion/criterion.h>
#include <glob.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define SMALL "--mode sv39 --tlb 4 --frames 8"

static const struct run *record(const char *name, const char *options)
{
    return simulate("--engine model " SMALL " --wave '%s' %s", scratch_path(name), options);
}

static const char *values(const char *signal, const char *how)
{
    return wave_values(scratch_path("w.vcd"), signal, how);
}

Test(wave, every_scene_shows_what_it_claims)
{
    glob_t scenes;

    cr_assert_eq(glob("waves/scenes/*.sh", 0, NULL, &scenes), 0);
    for (size_t i = 0; i < scenes.gl_pathc; i++)
        assert_status(
            run_launch((struct launch){
                .program = scenes.gl_pathv[i],
                .arguments = WORDS("--"),
                .environment = WORDS("ENGINE=model", text_of("WAVES=%s", scratch_path(""))),
            }),
            0);
    globfree(&scenes);
}

Test(wave, only_the_window_is_recorded)
{
    record("w.vcd", "--refs '1 2 3 4 5 6' --wave-refs 3:4");
    cr_expect_str_eq(values("run.reference", ""), "3, 4");
    cr_expect_str_eq(values("run.access", ""), "load 0x3000, load 0x4000");
}

Test(wave, a_shortened_wait_keeps_the_true_cycle_count)
{
    record("w.vcd", "--refs '1 1' --disk 1s");
    /* A walk of one level faults at 1 + 5. Then 50 cycles of handler, and 50 million of disk. The
     * second attempt takes 1 + 15 + 5 + 5. */
    cr_expect_str_eq(values("run.cycle", "when mmu.req_valid_i"),
                     text_of("0, %x, %x", 50000056, 50000082));
    cr_expect_str_eq(values("run.shortened", ""), "1us, 1s");
}

Test(wave, a_write_and_a_read_are_two_stretches)
{
    record("w.vcd", "--refs '1w 2' --frames 1 --wave-refs 2:2 --policy fifo");
    cr_expect_str_eq(values("run.shortened", ""), "1us, 10ms, 10ms");
}

Test(wave, the_cycle_count_never_runs_backwards_and_ends_at_the_reported_total)
{
    static const char *const machines[] = {
        "--policy clock",
        "--policy aging:tick=3 --fault-time 0",
        "--watermarks 2:4 --cluster 2 --copies 3 --asids 0 --quantum 1us",
        "--walker software --ad software",
        "--cache 1K:2:16 --free-pool 2 --clean-idle",
    };

    for (size_t i = 0; i < sizeof machines / sizeof *machines; i++) {
        const struct run *run = record(
            "w.vcd", text_of("--refs '1w 2 3w 4 5 6w 7 8 9w 1 2w 10 3 3w 11 4' %s", machines[i]));
        uint64_t last = 0;

        for (char *at = (char *)values("run.cycle", ""); *at; at += *at == ',') {
            uint64_t cycle = strtoull(at, &at, 16);

            cr_assert_geq(cycle, last, "%s", machines[i]);
            last = cycle;
        }
        cr_expect_eq(last, result_count(run, "cycles"), "%s", machines[i]);
    }
}

Test(wave, the_running_eat_changes_as_each_reference_ends)
{
    /* After the warm-up a hit takes 6 cycles of 20 ns, and a store that sets D takes 26. */
    record("w.vcd", "--refs '1 1 1w' --warmup 1 --wave-refs 2:3");
    cr_expect_str_eq(values("run.eat_ns", ""), "0, 120, 320");
    cr_expect_str_eq(values("run.eat", ""), "120ns, 320ns");
}

Test(wave, recording_changes_no_result)
{
    const char *work = "--generate 80-20:pages=20:refs=300 --tlb-policy random --cache 1K:2:16";
    const struct run *plain = simulate("--engine model " SMALL " %s", work);
    const struct run *recorded = record("w.fst", text_of("%s --wave-refs 50:200", work));

    cr_expect(json_equal(result_at(plain, "cycles_by"), result_at(recorded, "cycles_by")));
    cr_expect_eq(result_count(plain, "tlb_hits"), result_count(recorded, "tlb_hits"));
}

Test(wave, the_verilog_and_the_twin_draw_the_same_pins)
{
    static const char *const signals[] = {"run.cycle",
                                          "run.doing",
                                          "mmu.resp_valid_o",
                                          "mmu.mem_req_valid_o",
                                          "mmu.paging.walker.state_q_name",
                                          "mmu.paging.tlb.valid_q"};
    const char *work = "--refs '1w 2 3 4 5 6 7 8 9 1 1w 2' --wave-refs 8:11";

    record("w.vcd", work);
    record("rtl.fst", text_of("%s --engine rtl", work));

    const char *twin = wave_text(scratch_path("w.vcd")), *rtl = wave_text(scratch_path("rtl.fst"));

    for (size_t i = 0; i < sizeof signals / sizeof *signals; i++)
        cr_expect_str_eq(wave_changes(twin, signals[i]), wave_changes(rtl, signals[i]), "%s",
                         signals[i]);
}

Test(wave, stepping_through_idle_cycles_draws_the_same)
{
    record("w.vcd", "--refs '1 2' --disk 10us");
    record("stepped.vcd", "--refs '1 2' --disk 10us --step-idle");
    cr_expect_str_eq(wave_text(scratch_path("w.vcd")), wave_text(scratch_path("stepped.vcd")));
}

Test(wave, a_long_run_with_no_window_is_cut_and_says_so)
{
    const struct run *run = mmulab_line("run --engine model " SMALL " --wave '%s' "
                                        "--generate loop:pages=1:refs=1000000:writes=0",
                                        scratch_path("w.fst"));

    /* The first reference is drawn in 6 + 8 + 8 + 26 cycles and each hit in 6, so 100,000 cycles
     * end in reference 16,660. */
    assert_status(run, 0);
    assert_contains(text_of("%s%s", run->out, run->err), "16,660");
    assert_contains(text_of("%s%s", run->out, run->err), "--wave-refs");
}

Test(wave, very_slow_memory_cannot_fill_the_disk)
{
    size_t size;

    record("w.fst", "--refs 1 --mem 10ms");
    read_file(scratch_path("w.fst"), &size);
    cr_expect_lt(size, 1 << 20);
}

Test(wave, the_layout_opens_on_the_first_dirty_eviction)
{
    record("w.vcd", "--frames 2 --policy fifo --refs '1 2 3w 4 5 6 7 8'");

    const char *start = strstr(read_file(scratch_path("w.gtkw"), NULL), "[timestart] ");
    long time = strtol(start + strlen("[timestart] "), NULL, 10);

    assert_contains(wave_changes(wave_text(scratch_path("w.vcd")), "run.reference"),
                    text_of(" %ld=101 ", time));
}

Test(wave, the_marker_is_in_view_when_memory_is_slow)
{
    double zoom;
    long start, marker;

    record("w.vcd", "--frames 2 --mem 2us --refs '1w 2 3 4 5 6'");

    const char *view = strstr(read_file(scratch_path("w.gtkw"), NULL), "[timestart] ");

    cr_assert_eq(sscanf(view, "[timestart] %ld %*[^*]*%lf %ld", &start, &zoom, &marker), 3);
    /* 1,000 pixels show 5 x 2^-zoom ns. */
    cr_expect(start < marker && marker - start < 5 * exp2(-zoom));
}

Test(wave, a_run_that_is_refused_leaves_neither_file)
{
    assert_status(mmulab_fed("R 0x1000\nR 0x2000\nR 0xffffffffffff0000ff\n", "run", "--engine",
                             "model", "--wave", scratch_path("w.fst"), "-"),
                  2);
    cr_expect_not(file_exists(scratch_path("w.fst")) || file_exists(scratch_path("w.gtkw")));
}

Test(wave, the_layout_never_replaces_an_input)
{
    const char *trace = scratch_file("w.gtkw", "R 0x1000\n");

    assert_refused(mmulab("run", "--engine", "model", "--wave", scratch_path("w.vcd"), trace),
                   "w.gtkw");
    cr_expect_str_eq(read_file(trace, NULL), "R 0x1000\n");
}
