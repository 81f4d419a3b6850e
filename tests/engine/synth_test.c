/* Synthesis is slow, so these share two of the smallest designs there are. */
#include "tests/support/support.h"

#include <criterion/criterion.h>

#define SMALL "--mode sv32 --tlb 0"

Test(engine_synth, a_run_takes_the_period_and_the_size_of_its_design)
{
    const struct run *text = mmulab_line("synth " SMALL),
                     *json = mmulab_line("synth --json " SMALL);
    const struct run *run = simulate(SMALL " --engine model --clock synth --refs 1");
    double mhz = result_number(json, "mhz"), period = result_number(run, "config.clock");

    assert_status(text, 0);
    cr_assert_eq(json_object_size(json->json), 3);
    assert_contains(text->out,
                    text_of("\nlut4=%.0f ff=%.0f mhz=%.2f\n", result_number(json, "lut4"),
                            result_number(json, "ff"), mhz));
    /* It must hold an address of 32 bits, a root of 22 and a PTE of 32. */
    cr_assert(result_count(json, "ff") > 86 && result_count(json, "lut4") > 50 && mhz > 20);
    cr_assert_eq(result_count(run, "lut4"), result_count(json, "lut4"));
    cr_assert_eq(result_count(run, "ff"), result_count(json, "ff"));
    cr_assert_float_eq(period, 1000 / mhz, 0.001);
    cr_assert_float_eq(result_number(run, "eat_ns"), result_number(run, "eat_cycles") * period,
                       0.01);
    cr_assert_null(json_object_get(simulate("--engine model --refs 1")->json, "lut4"));
}

static void assert_unbeaten(const struct run *sweep, const char *wanted)
{
    assert_status(sweep, 0);
    for (size_t i = 0; wanted[i]; i++)
        cr_assert_eq(result_count(sweep, text_of("runs.%zu.unbeaten", i)), wanted[i] == 'y',
                     "run %zu", i);
}

/* One entry serves a loop over one page. Over two it never hits, and only slows the clock. */
Test(engine_synth, a_sweep_marks_the_unbeaten_designs_of_each_workload)
{
    const char *plot = scratch_path("area.svg");
    const char *sweep = "sweep --json --mode sv32 --clock synth --mem 1ns --warmup 4 --limit 100";

    assert_unbeaten(
        mmulab_line("%s --tlb 0,1 --generate loop:pages=1,loop:pages=2 --plot '%s'", sweep, plot),
        "yyyn");
    assert_contains(read_file(plot, NULL), "unbeaten");
    /* With three frames, a loop over four pages faults always under lru. */
    assert_unbeaten(
        mmulab_line("%s --tlb 0 --frames 3 --generate loop:pages=4 --policy lru,opt,fifo", sweep),
        "nyn");
}

Test(engine_synth, a_latch_fails_and_is_named)
{
    const char *folder = scratch_folder("my design");

    scratch_file("my design/base_limit.v",
                 "module base_limit #(parameter XLEN = 64, PA_BITS = 32) (\n"
                 "    input [PA_BITS-1:0] base_i, input [XLEN-1:0] limit_i, va_i,\n"
                 "    output reg [1:0] outcome_o, output [PA_BITS-1:0] pa_o);\n"
                 "  always @* if (va_i[0]) outcome_o = limit_i[1:0];\n"
                 "  assign pa_o = base_i;\n"
                 "endmodule\n");

    const struct run *run = mmulab("synth", "--mode", "base-limit", "--rtl", folder);

    assert_status(run, 1);
    assert_contains(run->err, "has a latch");
    assert_contains(run->err, "outcome_o");
    scratch_file("my design/base_limit.v", "module base_limit;\n  wire w = ;\nendmodule\n");
    assert_refused(mmulab("synth", "--rtl", folder), text_of("%s/base_limit.v:2", folder));
}

Test(engine_synth, nonsense_is_refused)
{
    assert_refused(mmulab("synth", "--set", "TLB_WAYS=3"), "TLB_WAYS_must_divide_TLB_ENTRIES");
    assert_refused(mmulab("synth", "--set", "TLB=4"), "no parameter");
    assert_refused(mmulab("synth", "--set", "MODE=sv39; shell"), "MODE is");
    assert_refused(mmulab("synth", "mine"), "--rtl");
    assert_refused(mmulab("sweep", "--refs", "1", "--clock", "synth,10ns"), "one of a list");
    assert_refused(mmulab("sweep", "--refs", "1", "--tlb", "1,2", "--plot-kind", "area", "--plot",
                          scratch_path("area.svg")),
                   "add --clock synth");
    assert_refused(
        mmulab("sweep", "--refs", "1", "--clock", "synth", "--tlb", "4,6", "--tlb-ways", "4"),
        "does not divide");
}

Test(engine_synth, a_missing_tool_is_named)
{
    assert_refused(run_launch((struct launch){.arguments = WORDS("synth"),
                                              .environment = WORDS("PATH=/nowhere")}),
                   "yosys");
}
