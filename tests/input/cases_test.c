/* Small inputs of the kinds that people bring, run as they would run them. The results in
 * data/expected.tsv follow from counting the pages. */
#include "tests/input/reading.h"

#include <stdlib.h>

#define DATA "tests/input/data/"

static bool has_results(const struct run *run, char *const *expected)
{
    return run->status == 0 && result_count(run, "references") == strtoull(expected[0], NULL, 10) &&
           result_count(run, "page_faults") == strtoull(expected[1], NULL, 10) &&
           json_array_size(result_at(run, "processes")) == strtoull(expected[2], NULL, 10);
}

/* Where the last column has a word, the file is ambiguous, and a message with that word will do. */
Test(input_cases, each_gives_its_right_result_or_says_what_is_ambiguous)
{
    char *rows = strchr(read_file(DATA "expected.tsv", NULL), '\n') + 1;
    size_t count = 0;

    for (char *row; *(row = strsep(&rows, "\n")); count++) {
        char *cells[6];

        for (size_t i = 0; i < COUNT_OF(cells); i++)
            cells[i] = strsep(&row, "\t");

        const struct run *run =
            mmulab_line("run --engine model --json %s " DATA "%s", cells[1], cells[0]);

        cr_expect(has_results(run, cells + 2) || (*cells[5] && strstr(run->err, cells[5])),
                  "%s\n%s", run->command, run->err);
    }
    cr_assert_eq(count, 17);
}

Test(input_cases, refs_may_be_addresses)
{
    const struct run *run =
        simulate("--engine model --format addresses --refs '5000, 5200, 9000, 5100, 20000, 9100'");

    cr_assert_eq(result_count(run, "references"), 6);
    cr_assert_eq(result_count(run, "page_faults"), 3);
}

Test(input_cases, a_string_with_no_separators_gets_a_note)
{
    assert_contains(simulate("--engine model --refs 0314203512")->err,
                    "read as one page; pages are separated by spaces or commas");
}

Test(input_cases, a_page_size_of_100_is_refused_with_a_way_to_pose_the_exercise)
{
    assert_refused(mmulab_line("run --mode flat --page-size 100 --refs 1"),
                   "give the page numbers");
}
