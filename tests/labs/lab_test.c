/* The command that hands out and checks the labs. `make test-labs` proves the labs themselves. */
#include "tests/support/support.h"

#include <criterion/criterion.h>
#include <string.h>

static const struct run *check_walk(const char *answers)
{
    scratch_file("answers.txt", answers);
    return run_program("labs/lab", "check", "walk", scratch_path(""));
}

Test(lab, start_never_overwrites_work)
{
    const char *answers = scratch_file("answers.txt", "mine");

    assert_refused(run_program("labs/lab", "start", "walk", scratch_path("")), "already in use");
    cr_expect_str_eq(read_file(answers, NULL), "mine");
}

Test(lab, an_unknown_lab_is_refused_with_the_list)
{
    assert_refused(run_program("labs/lab", "check", "../walk"), "walk eat tlb");
}

Test(lab, a_folder_with_no_work_cannot_be_checked)
{
    assert_refused(run_program("labs/lab", "check", "eat", scratch_folder("a 'b' $(c)")),
                   "no answers.txt");
}

Test(lab, answers_are_read_as_people_write_them)
{
    const struct run *run = check_walk("\xef\xbb\xbfIndex_2=07\r\n  index_1 = 0X2D # hex\r\n"
                                       "# index_0 = 1\r\nindex_0\t=\t55\r\ncycles = 21 cycles");

    assert_contains(run->out, "ok      index_2\nok      index_1\nok      index_0\n");
    assert_contains(run->out, "ok      cycles\n");
}

Test(lab, a_wrong_answer_fails_with_a_hint)
{
    const struct run *run = check_walk("cycles = 20\n");

    assert_status(run, 1);
    assert_contains(run->out, "FAILED  cycles\n        Count the lookup");
}

Test(lab, an_answer_is_never_evaluated)
{
    const struct run *run = check_walk("cycles = 20 + 1\nindex_2 = $(echo 7)\n");

    assert_contains(run->out, "FAILED  cycles\n        Write one number");
    assert_contains(run->out, "FAILED  index_2\n        Write one number");
}

static const char *started(const char *lab, const char *folder, const char *seed)
{
    const char *path = scratch_path(folder);

    assert_status(run_program("labs/lab", "start", lab, path, "--seed", seed), 0);
    return path;
}

static const char *file_in(const char *folder, const char *name)
{
    return read_file(text_of("%s/%s", folder, name), NULL);
}

Test(lab, a_seed_gives_its_own_workload_every_time)
{
    const char *first = file_in(started("walk", "a", "s 1"), "walk.scn");

    cr_expect_str_eq(file_in(started("walk", "b", "s 1"), "walk.scn"), first);
    cr_expect_str_neq(file_in(started("walk", "c", "s 2"), "walk.scn"), first);
}

Test(lab, a_seed_stays_text)
{
    const char *seed = "=$(touch x) `y` \"z\", \\n %s";
    const char *folder = started("walk", "work", seed);
    const struct run *run = run_program("labs/lab", "grade", "walk", folder);

    cr_expect_str_eq(file_in(folder, "seed.txt"), text_of("%s\n", seed));
    assert_status(run, 0);
    assert_contains(run->out, ",\"'=$(touch x) `y` \"\"z\"\", \\n %s\",0,10,no,");
}

Test(lab, the_seed_of_a_check_overrides_the_folders)
{
    scratch_file("answers.txt", read_file("labs/solutions/walk/answers.txt", NULL));

    assert_status(run_program("labs/lab", "check", "walk", scratch_path("")), 0);
    assert_status(run_program("labs/lab", "check", "walk", scratch_path(""), "--seed=7"), 1);
}

Test(lab, json_gives_partial_credit)
{
    scratch_file("answers.txt", "index_2 = 7\nindex_1 = 1\ncycles = 21\n");
    const struct run *run = run_program("labs/lab", "check", "walk", scratch_path(""), "--json");

    assert_status(run, 1);
    cr_expect_eq(result_count(run, "score"), 2);
    cr_expect_eq(result_count(run, "max_score"), 10);
    cr_expect_str_eq(result_text(run, "tests.1.name"), "index_1");
    cr_expect_eq(result_count(run, "tests.1.score"), 0);
    cr_expect_eq(result_count(run, "tests.1.max_score"), 1);
    assert_contains(result_text(run, "tests.1.output"), "bits 29 to 21");
}

Test(lab, steps_that_were_not_reached_count_towards_the_most)
{
    scratch_file("slru.c", "\"\xff\\ not C\n");
    const struct run *run = run_program("labs/lab", "check", "--json", "policy", scratch_path(""));

    cr_expect_eq(result_count(run, "score"), 0);
    cr_expect_eq(result_count(run, "max_score"), 10);
}

Test(lab, work_that_cannot_be_checked_still_has_json)
{
    const struct run *run = run_program("labs/lab", "check", "eat", scratch_path(""), "--json");

    assert_status(run, 2);
    cr_expect_eq(result_count(run, "score"), 0);
    assert_contains(result_text(run, "output"), "no answers.txt");
}

Test(lab, grade_has_a_row_for_every_folder_and_says_which_got_no_mark)
{
    const struct run *run =
        run_program("labs/lab", "grade", "walk", "labs/solutions/walk", "labs/walk", "nowhere");

    assert_status(run, 2);
    assert_contains(run->out, "folder,seed,score,max_score,passed,note\n"
                              "labs/solutions/walk,,10,10,yes,\n"
                              "labs/walk,,,,,labs/walk has no answers.txt");
    assert_contains(run->out, "\nnowhere,,,,,");
}

Test(lab, a_hint_notices_a_wrong_unit_or_base)
{
    const struct run *walk = check_walk("root_table = 41000\ncycles = 420\n");

    assert_contains(walk->out, "root_table\n        Is that hexadecimal?");
    assert_contains(walk->out, "cycles or ns?");

    scratch_file("answers.txt", "hits_for_130 = 0.975\n");
    assert_contains(run_program("labs/lab", "check", "eat", scratch_path(""))->out, "percentage");
}

/* Checks a copy of a file in which one text has been replaced. */
static const struct run *check_changed(const char *lab, const char *path, const char *old,
                                       const char *new)
{
    const char *text = read_file(path, NULL), *at = strstr(text, old);

    cr_assert_not_null(at);
    scratch_file(strrchr(path, '/') + 1,
                 text_of("%.*s%s%s", (int)(at - text), text, new, at + strlen(old)));
    return run_program("labs/lab", "check", lab, scratch_path(""));
}

Test(lab, a_correct_tlb_that_icarus_miscompiles_passes_and_may_include_the_definitions)
{
    assert_status(check_changed("tlb", "tests/labs/data/correct-tlb/tlb.v", "module tlb",
                                "`include \"mmu_defs.vh\"\nmodule tlb"),
                  0);
}

Test(lab, a_latch_is_named)
{
    const struct run *run = run_program("labs/lab", "check", "tlb", "tests/labs/data/latch-tlb");

    assert_status(run, 1);
    assert_contains(run->out, "found is a latch");
}

Test(lab, a_hard_coded_size_fails_with_the_stimulus_and_both_values)
{
    const struct run *run =
        check_changed("tlb", "labs/solutions/tlb/tlb.v", "LEVEL_BITS * level_q", "9 * level_q");

    assert_status(run, 1);
    assert_contains(run->out, "LEVEL_BITS=10");
    assert_contains(run->out, "write page 0x434, ASID 1: level 1, frame 0x1000");
    assert_contains(run->out, "look up page 0x7ff, ASID 1: expected frame 0x1000, got a miss");
}

Test(lab, a_policy_that_does_not_return_is_stopped)
{
    const struct run *run =
        check_changed("policy", "labs/policy/starter/slru.c", "return frame_queue_first",
                      "for (volatile int stuck = 1; stuck;) continue; return frame_queue_first");

    assert_status(run, 1);
    assert_contains(run->out, "does not return");
}
