/* --explain. The expected figures are worked out in the comments. */
#include "tests/support/support.h"

#include <criterion/criterion.h>

/* With each run of spaces as one, so that a test does not fix the widths of columns. */
static const char *report(const char *arguments)
{
    const struct run *run = mmulab_line("run --engine model %s", arguments);
    char *result = keep(strdup(run->out)), *end = result;

    assert_status(run, 0);
    for (const char *at = run->out; *at; at++) {
        if (*at != ' ' || at[1] != ' ')
            *end++ = *at;
    }
    *end = '\0';
    return result;
}

static const char *explained(const char *options, const char *file, const char *text)
{
    return report(text_of("--explain %s '%s'", options, scratch_file(file, text)));
}

Test(report_explain, the_table_is_the_textbooks)
{
    const char *text = report("--explain --policy fifo --frames 3 --refs '1 2 3 4 1 2 5 1w'");

    assert_contains(text, " reference page TLB result victim f0 f1 f2\n"
                          " 1 1 miss fault 1* . .\n"
                          " 2 2 miss fault 1 2* .\n"
                          " 3 3 miss fault 1 2 3*\n"
                          " 4 4 miss fault 1 4* 2 3\n"
                          " 5 1 miss fault 2 4 1* 3\n"
                          " 6 2 miss fault 3 4 1 2*\n"
                          " 7 5 miss fault 4 5* 1 2\n"
                          " 8 1w hit hit 5 1* 2\n");
}

/* Each reference's steps have their cycles in the first column, and end with "= N cycles". */
static void assert_steps_add_up(const char *options)
{
    char *rest = keep(strdup(
        report(text_of("--explain --frames 2 --disk 10us --refs '1 1w 2 3 1' %s", options))));
    unsigned long sum = 0, references = 0;

    *strstr(rest, "\nTrace ") = '\0';
    while (rest) {
        char *line = strsep(&rest, "\n");

        for (char *comma; (comma = strchr(line, ','));)
            memmove(comma, comma + 1, strlen(comma));
        if (strncmp(line, "Reference", 9) == 0) {
            sum = 0;
        } else if (strncmp(line, " = ", 3) == 0) {
            cr_expect_eq(strtoul(line + 3, NULL, 10), sum, "%s: reference %lu", options,
                         references + 1);
            references++;
        } else {
            sum += strtoul(line, NULL, 10);
        }
    }
    cr_assert_eq(references, 5);
}

Test(report_explain, the_steps_of_a_reference_add_up_to_its_cycles)
{
    static const char *const variants[] = {
        "",
        "--walker software",
        "--ad software",
        "--tlb 0",
        "--mode x86-32",
        "--tlb 1 --l2-tlb 8",
        "--walk-cache 4",
        "--cache 4K:1:64",
        "--preset pdp11",
        "--free-pool 1",
        "--policy clock",
        "--policy esc",
        "--policy clock:on-load=0",
        "--pager examples/pagers/fifo.c",
    };

    for (size_t i = 0; i < sizeof variants / sizeof *variants; i++)
        assert_steps_add_up(variants[i]);
}

Test(report_explain, a_long_run_is_cut_short_and_says_how_to_see_more)
{
    const char *text = report("--explain --warmup 100 --generate loop:pages=4:refs=1000");

    cr_assert_not(strstr(text, "Reference 100:") || strstr(text, "Reference 601:"));
    assert_contains(text, "Reference 101:");
    assert_contains(text, "Reference 600:");
    assert_contains(text, "Only 500 references are explained");
}

Test(report_explain, the_table_comes_first_only_for_a_string_of_pages)
{
    const char *pages = report("--explain --refs '1 2'");
    const char *addresses = explained("", "a.trace", "R 0x1000\nW 0x2000\n");

    cr_assert_lt(strstr(pages, "The page in each frame"), strstr(pages, "Reference 1:"));
    cr_assert_gt(strstr(addresses, "The page in each frame"), strstr(addresses, "Reference 2:"));
}

/* 0x40e03abc = 1 << 30 | 7 << 21 | 3 << 12 | 0xabc. After 2 frames and the zero page, the tables
 * are at 0x3000, 0x4000 and 0x5000, and a pointer to 0x5000 is 5 << 10 | 1. */
Test(report_explain, each_ptes_address_is_a_sum)
{
    const char *text = explained("--mode sv39 --frames 2", "a.trace", "R 0x40e03abc\n");

    assert_contains(text,
                    "read 0x40e03abc = page 0x40e03, offset 0xabc; its indexes are 1, 7 and 3\n");
    assert_contains(text, "level 2: index 1, so the PTE is at 0x3000 + 8 x 1 = 0x3008.");
    assert_contains(text, "level 1: index 7, so the PTE is at 0x4000 + 8 x 7 = 0x4038. It holds "
                          "0x1401: valid, and the next table is at 0x5000\n");
    assert_contains(text, "level 0: index 3, so the PTE is at 0x5000 + 8 x 3 = 0x5018.");
}

/* Page 1 was used after page 2, so an LRU TLB of two gives up page 2. */
Test(report_explain, the_tlb_is_shown_after_each_change)
{
    const char *text = report("--explain --tlb 2 --refs '1 2 1 3w'");

    assert_contains(text, "TLB hit: entry 0 maps page 1 to frame 0\n");
    assert_contains(text, "TLB entry 1 now maps page 3 to frame 2, in place of page 2\n"
                          " TLB: [0] page 1 -> frame 0, [1] page 3 -> frame 2 D\n");
}

/* The fault on 4 clears every A and leaves the hand at frame 1. Page 2 is then used again. */
Test(report_explain, the_clock_shows_its_hand_and_bits)
{
    const char *text =
        strstr(report("--explain --policy clock --frames 3 --refs '1 2 3 4 2w 5'"), "Reference 6:");

    assert_contains(text, " frame 0 page 4 A=1 D=0\n"
                          " frame 1 page 2 A=1 D=1 <- hand\n"
                          " frame 2 page 3 A=0 D=0\n");
    assert_contains(text, "clock looks at frame 1 (page 2): A is set, so it clears A");
    assert_contains(text, "clock picks frame 2, whose A is clear: evict page 3; it is clean");
}

Test(report_explain, other_policies_show_their_queues_and_counters)
{
    static const char *const cases[][2] = {
        {"fifo", " queue, oldest first: page 1, page 2\n"},
        {"lru", " queue, least recently used first: page 2, page 1\n"},
        {"lfu", " frame 0 page 1 A=1 D=0 count: 3\n frame 1 page 2 A=1 D=0 count: 1\n"},
        {"opt", " frame 0 page 1 A=1 D=0 next use: never\n frame 1 page 2 A=1 D=0 next use: 6\n"},
        /* Page 1 was used before both ticks, and page 2 only before the first. */
        {"aging:bits=4:tick=2",
         " frame 0 page 1 A=0 D=0 history: 1100\n frame 1 page 2 A=0 D=0 history: 0100\n"},
        {"examples/policies/mru.c", "mru picks frame 0, at the back of its queue"},
    };

    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++)
        assert_contains(
            report(text_of("--explain --frames 2 --policy %s --refs '1 2 1 1 3 2'", cases[i][0])),
            cases[i][1]);
}

/* B lies after A's 16K. */
Test(report_explain, base_and_limit_are_numbers)
{
    const char *text = explained("--mode base-limit --memory 64K", "a.scn",
                                 "process A size=16K\ncompute 50ms\n"
                                 "process B size=8K\nread 0x123\nread 0x2000\n");

    assert_contains(text,
                    "0x123 is below the limit 0x2000, so add the base: 0x4000 + 0x123 = 0x4123\n");
    assert_contains(text, "0x2000 is not below the limit 0x2000\n");
}

/* The hand passes all 100 frames, and comes back to the first. */
Test(report_explain, a_long_sweep_of_the_hand_is_cut_short)
{
    const char *text = report(
        "--explain --policy clock --frames 100 --warmup 100 --generate loop:pages=101:refs=101");

    assert_contains(text, "goes on to look at 77 ");
}

/* Zeroing 4K takes 64 memory accesses of 5 cycles. */
Test(report_explain, a_minor_fault_says_what_the_os_did_in_place_of_a_read)
{
    const char *text = explained("", "a.scn",
                                 "process parent\nmmap 0 4K rw\nwrite 0 7\nfork child\nwait\n"
                                 "program child\nwrite 0 9\n");
    const char *second = strstr(text, "Reference 2:");

    assert_contains(text, " 320 the page is new, so the OS fills a frame with zeros\n");
    assert_contains(second, "the page is copy-on-write, so the OS copies it for the writer");
    cr_expect_null(strstr(second, "zeros"));
    assert_contains(strstr(report("--explain --frames 3 --free-pool 1 --reclaim --policy fifo "
                                  "--refs '1 2 3 1'"),
                           "Reference 4:"),
                    "the OS reclaims a page that is still in its frame");
}

Test(report_explain, a_users_pager_is_credited_with_nothing_but_its_calls)
{
    const char *text = report("--explain --frames 1 --pager examples/pagers/fifo.c --refs '1w 2'");

    assert_contains(text, "frame 0 is reused, so page 1 counts as a dirty victim\n");
    cr_expect_null(strstr(text, "the OS unmaps"));
}
