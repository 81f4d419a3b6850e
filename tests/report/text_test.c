/* The report, and what a scenario prints. */
#include "tests/support/support.h"

#include <criterion/criterion.h>

/* With each run of spaces as one, so that a test does not fix the widths of columns. */
static const char *squeezed(const char *text)
{
    char *result = keep(strdup(text)), *end = result;

    for (; *text; text++) {
        if (*text != ' ' || text[1] != ' ')
            *end++ = *text;
    }
    *end = '\0';
    return result;
}

static const char *report(const char *arguments)
{
    const struct run *run = mmulab_line("run --engine model %s", arguments);

    assert_status(run, 0);
    return squeezed(run->out);
}

static const char *scenario_report(const char *options, const char *scenario)
{
    return report(text_of("%s '%s'", options, scratch_file("a.scn", scenario)));
}

/* Three faults in four references, one of them with a dirty victim. */
Test(report_text, the_formula_is_filled_in_with_the_runs_own_ratios)
{
    const char *text = report("--mode sv39 --frames 2 --policy fifo --refs '1w 2 3 3'");

    assert_contains(text, "4 references: 3 reads, 1 write\n");
    assert_contains(text, "hit ratio 25%: 1 hit, 3 misses; reach 64K");
    assert_contains(text, "3 pages read and 1 written, in 4 requests");
    assert_contains(text, "= 20 + 100 + (1 - 0.25) x 3 x 100 = 345 ns");
    assert_contains(text, "= 1,000 + (1 + 0.333333) x 10,000,000 = 13,334,333.33 ns");
    assert_contains(text, "= 0.25 x 345 + 0.75 x 13,334,333.33 = 10,000,836.25 ns");
    assert_contains(text, "waiting for the disk 2,000,000 500,000");
}

Test(report_text, a_superpage_walk_has_fewer_levels_and_more_reach)
{
    const char *text = report("--page-size 2M --refs 1");

    assert_contains(text, "x 3 x 100");
    assert_contains(text, "reach 32M");
    assert_contains(text, "12K of page tables");
}

Test(report_text, sections_appear_only_when_their_mechanism_is_on)
{
    static const char *const sections[][2] = {
        {"\nPool", "--free-pool 2"},      {"\nReclaim", "--reclaim"},
        {"\nDaemon", "--watermarks 1:2"}, {"\nPrefetch", "--prefetch 2"},
        {"\nCleaning", "--clean-idle"},   {"\nL2 TLB", "--l2-tlb 32"},
        {"\nCache", "--cache 4K:1:64"},   {"\nProcesses", "--copies 2"},
        {"\nSwap ", "--swap-size 1M"},
    };
    const char *plain = report("--refs 1");

    for (size_t i = 0; i < sizeof sections / sizeof *sections; i++) {
        cr_expect_not(strstr(plain, sections[i][0]), "%s", sections[i][0]);
        assert_contains(report(text_of("--refs 1 %s", sections[i][1])), sections[i][0]);
    }
}

Test(report_text, a_time_between_cycles_is_shown_as_it_was_used)
{
    const char *text = report("--mem 90ns --warmup 1 --refs '1 1'");

    assert_contains(text, "memory 100ns (90ns rounded up to cycles)");
    assert_contains(text, "6 cycles = 120 ns");
}

Test(report_text, a_run_that_counts_nothing_says_so)
{
    const struct run *run = mmulab_line("run --engine model --warmup 5 --refs '1 2'");

    assert_contains(run->out, "no reference was counted");
    assert_contains(run->err, "--warmup");
    cr_assert_not(strstr(run->out, "nan"));
}

Test(report_text, an_ended_process_is_a_result_with_a_place_and_a_reason)
{
    const char *text = scenario_report("", "process p\nmmap 0x1000 4K r\nwrite 0x1000 1\n");

    assert_contains(text, " p protection ");
    assert_contains(text, "a.scn:3");
    assert_contains(text, "0x1000");
}

Test(report_text, failed_expectations_are_placed_and_fail_the_run)
{
    const char *line = "read 0 expect=9\n";
    const struct run *run =
        mmulab("run", "--engine", "model", "--json",
               scratch_file("a.scn", text_of("process p\nmmap 0 4K rw\nwrite 0 7\n%s%s%s%s%s%s%s",
                                             line, line, line, line, line, line, line)));

    assert_status(run, 1);
    cr_assert_eq(result_count(run, "failed_expectations"), 7);
    assert_contains(run->err, "a.scn:4: p read 7 at 0x0, but expected 9");
    assert_contains(run->err, "and 2 more");
}

Test(report_text, the_memory_map_shows_partitions_and_holes_to_scale)
{
    const char *text =
        scenario_report("--mode base-limit --memory 600K", "process a size=100K\ncompute 1ms\n"
                                                           "process b size=200K\ncompute 5ms\n");

    assert_contains(text, "[a=======][b=================].............................. 300K\n");
    assert_contains(text, "..........[b=================].............................. 400K\n");
}

Test(report_inspection, pmap_meminfo_and_vmstat_show_what_was_touched)
{
    const char *text = scenario_report(
        "", "process p\nmmap 0x10000 64K rw\ntouch 0x10000 12K w\npmap\nmeminfo\nvmstat\nvmstat\n");

    assert_contains(text, "0000000000010000 64 12 12 0 rw--- [ anon ]\n");
    assert_contains(text, "total kB 64 12 12 0\n");
    assert_contains(text, "MemTotal: 256 kB\nMemFree: 244 kB\n");
    assert_contains(text, "AnonPages: 12 kB\n");
    assert_contains(text, "\n 1 0 0 0 244 0 0 0 3 0 0 ");
    assert_contains(text, "\n 1 0 0 0 244 0 0 0 0 0 0 ");
}

Test(report_text, a_second_table_leaves_out_the_disk_wait)
{
    /* Two lookups, walks of 1 and 3 reads, setting A, the data and the handler:
     * 2 + 20 + 5 + 5 + 50. */
    const char *out = mmulab_line("run --engine model --mode sv39 --refs 1")->out;
    const char *second = strstr(out, "Without the disk wait");

    cr_assert_not_null(second);
    assert_contains(second, "  total                                82 = ");
    cr_expect_null(strstr(second, "waiting for the disk"));
}

Test(report_text, base_limit_gives_addresses_and_speaks_of_no_paging)
{
    const char *page = scratch_path("page.html");
    const char *out = mmulab_line("run --engine model --mode base-limit --memory 2160K --html %s "
                                  "testbench/scenarios/fragmentation.scn",
                                  page)
                          ->out;

    assert_contains(out, "p2 is at 0x96000 to 0x18ffff (1000K from 600K)");
    cr_expect(!strstr(out, "TLB") && !strstr(out, "frame") && !strstr(out, "fault"));
    cr_expect_null(strstr(read_file(page, NULL), "TLB lookups"));
}
