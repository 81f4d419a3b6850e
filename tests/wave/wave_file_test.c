#include "sim/wave/wave_file.h"

#include "tests/wave/wave_support.h"

#include <criterion/criterion.h>
#include <stdio.h>
#include <string.h>

static const char *const names[] = {"w.vcd", "w.fst"};

static struct wave_file *open_wave(const char *name, picoseconds_t clock)
{
    struct error error = {0};
    struct wave_file *file = wave_file_open(scratch_path(name), clock, &error);

    cr_assert_not_null(file, "%s", error.message);
    return file;
}

/* Returns it as VCD. */
static const char *close_wave(struct wave_file *file, const char *name)
{
    struct error error = {0};

    cr_assert(wave_file_close(file, &error), "%s", error.message);
    return wave_text(scratch_path(name));
}

Test(wave_file, both_formats_hold_each_change_at_its_cycle)
{
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        uint8_t flag = 0, wide[9] = {5};
        const char *text = NULL;
        double real = 0.5;
        struct wave_file *file = open_wave(names[i], 20000);

        wave_file_add_probes(file, (struct probe[]){{"b.c.wide", 65, wide}, {"a.flag", 1, &flag}},
                             2);
        wave_file_add_text(file, "b.text", &text);
        wave_file_add_real(file, "real", &real);
        wave_file_cycle(file);
        flag = 1, text = "two words", real = 140;
        wave_file_gap(file, 3);
        wide[0] = 0, wide[8] = 1, text = NULL;
        wave_file_cycle(file);

        const char *vcd = close_wave(file, names[i]);

        cr_expect_str_eq(wave_changes(vcd, "clk"), "0=1 10=0 20=z 80=1 90=0");
        cr_expect_str_eq(wave_changes(vcd, "a.flag"), "0=0 20=1");
        cr_expect_str_eq(wave_changes(vcd, "b.c.wide"), text_of("0=101 80=1%064d", 0));
        cr_expect_str_eq(wave_changes(vcd, "b.text"), "0= 20=two\\040words 80=");
        cr_expect_str_eq(wave_changes(vcd, "real"), "0=0.5 20=140");
    }
}

Test(wave_file, the_unit_of_time_holds_half_a_period_exactly)
{
    static const struct {
        picoseconds_t clock;
        const char *unit, *edges;
    } cases[] = {
        {1000, "100ps", "0=1 5=0"}, {333, "100fs", "0=1 1665=0"}, {4000000, "1ns", "0=1 2000=0"}};

    for (size_t i = 0; i < COUNT_OF(cases) * 2; i++) {
        struct wave_file *file = open_wave(names[i % 2], cases[i / 2].clock);

        wave_file_cycle(file);

        const char *vcd = close_wave(file, names[i % 2]);

        assert_contains(vcd, cases[i / 2].unit);
        cr_expect_str_eq(wave_changes(vcd, "clk"), cases[i / 2].edges);
    }
}

Test(wave_file, a_cause_is_spelled_out_beside_its_code)
{
    uint8_t cause = 13;
    struct wave_file *file = open_wave("w.vcd", 2000);

    wave_file_add_probes(file, &(struct probe){"mmu.resp_cause_o", 4, &cause}, 1);
    wave_file_cycle(file);
    cause = 3;
    wave_file_cycle(file);

    const char *vcd = close_wave(file, "w.vcd");

    cr_expect_str_eq(wave_changes(vcd, "mmu.resp_cause_o"), "0=1101 2=11");
    cr_expect_str_eq(wave_changes(vcd, "mmu.resp_cause_o_name"),
                     "0=load\\040page\\040fault 2=undefined");
}

Test(wave_file, a_text_cannot_break_out_of_its_line)
{
    const char *text = "a\n#9 $end\\";
    struct wave_file *file = open_wave("w.vcd", 2000);

    wave_file_add_text(file, "text", &text);
    wave_file_cycle(file);
    cr_expect_str_eq(wave_changes(close_wave(file, "w.vcd"), "text"), "0=a\\012#9\\040$end\\134");
}

Test(wave_file, a_long_fst_keeps_changes_across_its_blocks)
{
    uint32_t slow = 0;
    struct wave_file *file = open_wave("w.fst", 2000);

    wave_file_add_probes(file, &(struct probe){"slow", 32, &slow}, 1);
    for (uint32_t cycle = 0; cycle < 90000; cycle++) {
        slow = cycle / 30000;
        wave_file_cycle(file);
    }
    cr_expect_str_eq(wave_changes(close_wave(file, "w.fst"), "slow"), "0=0 60000=1 120000=10");
}

Test(wave_file, discarding_leaves_the_old_file_and_nothing_else)
{
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        const char *path = scratch_file(names[i], "old");
        struct wave_file *file = open_wave(names[i], 2000);

        wave_file_cycle(file);
        wave_file_discard(file);
        cr_expect_str_eq(read_file(path, NULL), "old");
    }
    cr_expect_str_eq(run_program("ls", "-A", scratch_path(""))->out, "w.fst\nw.vcd\n");
}

Test(wave_file, a_featured_signal_comes_first_and_the_marker_is_in_the_last_cycle)
{
    uint8_t pin = 1;
    struct wave_file *file = open_wave("w.vcd", 20000);

    wave_file_add_probes(file, (struct probe[]){{"mmu.req_valid_i", 1, &pin}, {"twin.x", 1, &pin}},
                         2);
    wave_file_feature(file, "twin.x");
    for (int cycle = 0; cycle < 100; cycle++)
        wave_file_cycle(file);
    close_wave(file, "w.vcd");

    const char *layout = read_file(scratch_path("w.gtkw"), NULL);

    assert_contains(layout, "twin.x");
    cr_expect_lt(strstr(layout, "twin.x"), strstr(layout, "mmu.req_valid_i"));
    assert_contains(layout, " 1990\n");
    /* GTKWave honours the start of the view only if the waveform goes on past its end. */
    assert_contains(layout, "[timestart] 1040\n");
    assert_contains(wave_text(scratch_path("w.vcd")), "#3120\n");
}

Test(wave_file, a_newline_in_the_name_adds_no_line_to_the_layout)
{
    struct wave_file *file = open_wave("a\n-line\n.vcd", 2000);

    close_wave(file, "a\n-line\n.vcd");
    cr_expect_null(strstr(read_file(scratch_path("a\n-line\n.gtkw"), NULL), "\n-line"));
}
