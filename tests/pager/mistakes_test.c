/* Each usual mistake, made in the example pager, ends the run with a message that names it. */
#include "tests/pager/pagers.h"

#define LEAF_FLAGS   "PTE_V | PTE_R | PTE_W | PTE_X | PTE_U"
#define INVALIDATE   "write_word(victim->entry, 0);"
#define FENCE_VICTIM "fence_address(victim->page * machine.page_size);"
#define READ         "disk_read(page, frame);"
#define WRITE_BACK   "disk_write(victim->page, frame);"
#define SOFT_WALKER  "--walker software"

static const char *failure(const char *options, const char *const *edits)
{
    const struct run *run =
        mmulab_line("run --engine model --json --frames 2 --refs '1w 2 1w 3 4 4w 1' --pager %s %s",
                    edited_fifo(edits), options);

    assert_status(run, 1);
    cr_assert_str_empty(run->out);
    return run->err;
}

static void assert_says(const char *message, const char *const *parts)
{
    for (; *parts; parts++)
        assert_contains(message, *parts);
}

Test(pager_mistakes, no_fence_is_named_even_if_the_stale_entry_is_never_used)
{
    const char *const *parts =
        WORDS(line_with(READ), "a fence is missing: page 0x1 left frame 0", "reference 4");

    assert_says(failure("", WORDS(FENCE_VICTIM, "")), parts);
    assert_says(failure(SOFT_WALKER, WORDS(FENCE_VICTIM, "")), parts);
    assert_says(failure("", WORDS(FENCE_VICTIM, "fence_address(victim->page);")), parts);
}

Test(pager_mistakes, no_fence_is_needed_with_no_tlb_or_after_a_full_one)
{
    const char *run = "--engine model --frames 2 --refs '1w 2 1w 3 4 4w 1' --pager";

    assert_count(simulate("%s %s --tlb 0", run, edited_fifo(WORDS(FENCE_VICTIM, ""))), "fences", 0);
    assert_count(simulate("%s %s", run, edited_fifo(WORDS(FENCE_VICTIM, "fence_all();"))), "fences",
                 3);
}

Test(pager_mistakes, clearing_d_without_a_fence)
{
    const char *clean = "if (page == 2) { disk_write(1, 0); "
                        "write_word(frames[0].entry, read_word(frames[0].entry) & ~PTE_D); }" READ;

    assert_says(failure("", WORDS(READ, clean)), WORDS("after clearing D", "reference 3"));
}

Test(pager_mistakes, a_dirty_page_dropped)
{
    assert_says(failure("", WORDS(WRITE_BACK, ";")),
                WORDS(line_with(READ), "a dirty page was dropped: reference 1 stored to page 0x1"));
}

Test(pager_mistakes, the_wrong_page_written)
{
    assert_says(failure("", WORDS(WRITE_BACK, "disk_write(victim->page + 1, frame);")),
                WORDS(line_with(WRITE_BACK), "the wrong page was written", "holds page 0x1"));
}

Test(pager_mistakes, one_frame_mapped_twice)
{
    assert_says(
        failure("", WORDS(INVALIDATE, "")),
        WORDS("one frame is mapped twice", "maps page 0x1 to frame 0, which holds page 0x3"));
    assert_says(failure(SOFT_WALKER, WORDS(INVALIDATE, "")),
                WORDS("tlb_write maps page 0x1 to frame 0, which holds page 0x3"));
    assert_says(failure("", WORDS("pte_for(frame * machine.page_size", "pte_for(0")),
                WORDS("one frame is mapped twice", "reference 2"));
}

Test(pager_mistakes, a_page_mapped_but_not_read)
{
    assert_says(failure("", WORDS(READ, "")), WORDS("mapped but not read", "disk_read"));
}

Test(pager_mistakes, a_fault_left_unserved)
{
    const char *const *gives_up = WORDS("/* 1.", "return; /*");

    assert_says(failure("", gives_up), WORDS("left unserved", "level-3 PTE", "is not valid"));
    assert_says(failure(SOFT_WALKER, gives_up), WORDS("left unserved", "still returns false"));
    assert_says(failure("", WORDS(LEAF_FLAGS, "PTE_V | PTE_R | PTE_U")),
                WORDS("left unserved", "lacks W"));
    assert_says(failure("--ad software", WORDS("? PTE_A | PTE_D", "? PTE_A")),
                WORDS("left unserved", "lacks D"));
    assert_says(failure(SOFT_WALKER, WORDS("tlb_write(va, marked);", "")),
                WORDS("a TLB miss was left unserved"));
    assert_says(failure(SOFT_WALKER, WORDS("? PTE_A | PTE_D", "? PTE_A")), WORDS("a PTE with D"));
    assert_says(failure("", WORDS("set_root(root);", "")), WORDS("must call set_root"));
}

Test(pager_mistakes, a_malformed_entry)
{
    assert_says(failure("", WORDS(LEAF_FLAGS, "PTE_V | PTE_R | PTE_W")), WORDS("lacks U"));
    assert_says(failure("", WORDS(LEAF_FLAGS, "PTE_V")), WORDS("a pointer where a leaf belongs"));
    assert_says(failure("", WORDS("new_table(), PTE_V", "new_table(), PTE_V | PTE_R")),
                WORDS("level-3", "a leaf where a pointer"));
    assert_says(failure("", WORDS("new_table(), PTE_V", "new_table(), PTE_V | PTE_U")),
                WORDS("a pointer must not have"));
    assert_says(failure("", WORDS("pte_for(frame *", "pte_for((frame + 2) *")),
                WORDS("points to no frame"));
}

Test(pager_mistakes, a_wild_address)
{
    assert_says(failure("", WORDS("table = address_in(pte);", "table = pte << 24;")),
                WORDS(line_with("uint64_t pte = read_word(entry);"), "outside physical memory"));
    assert_says(failure("", WORDS("index * machine.pte_size", "index")),
                WORDS("a wild address", "not a multiple of 8"));
    assert_says(failure("", WORDS(INVALIDATE, "write_word(victim->page * 8, 0);")),
                WORDS(line_with(INVALIDATE), "is in frame 0"));
    assert_says(failure("", WORDS("= machine.tables_start", "= 0")), WORDS("set_root(0x0)"));
    assert_says(failure("", WORDS(READ, "disk_read(page, 2);")), WORDS("the frames are 0 to 1"));
    assert_says(failure("", WORDS(READ, "disk_read(-1, frame);")), WORDS("sv48 does not have"));
}

Test(pager_mistakes, a_crash)
{
    const char *recursion =
        "static int deep(int n) { volatile int a[99] = {n}; return deep(n + 1) + a[n % 9]; }\n"
        "void pager_start";

    assert_says(failure("", WORDS(READ, READ "*(volatile uint64_t *)frame = 1;")),
                WORDS(line_with(READ), "pager_fault crashed", "read_word and write_word"));
    assert_says(failure("", WORDS("void pager_start", recursion, READ, "next_frame = deep(0);")),
                WORDS("pager_fault crashed"));
    assert_says(failure("", WORDS(READ, "abort();")), WORDS("it aborted"));
    assert_says(failure("", WORDS(READ, "exit(0);")), WORDS(line_with(READ), "called exit(0)"));
}

Test(pager_mistakes, an_endless_loop)
{
    assert_says(failure("", WORDS(READ, "while (!read_word(entry)) continue;")),
                WORDS(line_with(READ), "an endless loop", "calls without returning"));
    assert_says(failure("", WORDS(READ, READ "for (;;) continue;")),
                WORDS(line_with(READ), "an endless loop: pager_fault ran for"));
}

Test(pager_mistakes, the_log_of_a_failed_run_is_kept)
{
    failure(text_of("--log %s", scratch_path("log.csv")), WORDS(WRITE_BACK, "abort();"));
    assert_contains(read_file(scratch_path("log.csv"), NULL), "\n3,");
}

Test(pager_mistakes, a_sweep_says_which_run_failed)
{
    const struct run *run = mmulab_line("sweep --frames 2,8 --refs '1w 2 3' --pager %s",
                                        edited_fifo(WORDS(WRITE_BACK, ";")));

    assert_status(run, 1);
    assert_says(run->err, WORDS("--frames 2", "a dirty page was dropped"));
}
