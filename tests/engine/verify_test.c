/* The command. `make verify-mutants` tests what it catches. */
#include "tests/support/support.h"

#include <criterion/criterion.h>
#include <string.h>

static size_t count_of(const char *text, const char *part)
{
    size_t count = 0;

    for (; (text = strstr(text, part)); text++)
        count++;
    return count;
}

Test(engine_verify, with_no_hardware_option_it_covers_every_mode)
{
    const struct run *run = mmulab("verify", "--engine", "model", "--cycles", "1000", "random");

    assert_status(run, 0);
    for (const char *const *mode =
             WORDS("sv32", "sv39", "sv48", "sv57", "flat", "x86-32", "registers", "base-limit");
         *mode; mode++)
        assert_contains(run->out, text_of("ok    --mode %s", *mode));
    assert_contains(run->out, text_of("\n%zu passed, 0 failed\n", count_of(run->out, "ok  ")));
}

Test(engine_verify, each_line_names_options_that_choose_its_hardware)
{
    const char *all = mmulab("verify", "--engine", "model", "--cycles", "1", "random")->out;

    for (const char *line = all; (line = strstr(line, "ok    ")); line++) {
        const char *options = text_of("%.*s", (int)strcspn(line + 6, "\n"), line + 6);

        assert_contains(mmulab_line("verify --engine model --cycles 1 %s random", options)->out,
                        text_of("ok    %s\n\n", options));
    }
}

Test(engine_verify, a_failure_has_its_rule_a_short_story_both_answers_and_a_waveform)
{
    const char *folder = scratch_folder("my design"), *ours = read_file("rtl/mmu.v", NULL);
    const char *sampled = strstr(ours, "(sum_q)"), *wave = scratch_path("failure.vcd");

    sampled = strstr(sampled + 1, "(sum_q)"); /* the one that goes to `paging` */
    scratch_file("my design/mmu.v",
                 text_of("%.*s(sum_i)%s", (int)(sampled - ours), ours, sampled + 7));

    const struct run *run = mmulab("verify", "--rtl", folder, "--mode", "sv32", "--tlb", "0",
                                   "--failure-wave", wave, "mxr_and_sum");

    assert_status(run, 1);
    assert_contains(run->out, "The rule   ");
    assert_contains(run->out, "done, at 0x5000\n");
    assert_contains(run->out, "   a page fault\n");
    assert_contains(run->out, "Only if    sum_i changes");
    cr_assert_leq(count_of(run->out, "  load 0x"), 2, "%s", run->out);
    assert_contains(run->out, "\n0 passed, 1 failed\n");
    assert_contains(read_file(wave, NULL), "pte_q");
}

Test(engine_verify, bad_input_is_refused)
{
    assert_refused(mmulab("verify", "mine"), "comes after --rtl");
    assert_refused(mmulab("verify", "--rtl", scratch_path("absent")), "absent: No such file");
    assert_refused(mmulab("verify", "--tlb-ways", "3"), "does not divide");
    assert_refused(mmulab("verify", "--frames", "3"), "not of `mmulab verify`");
    assert_status(mmulab("verify", "--engine", "model", "--mode", "flat", "spike"), 2);
}
