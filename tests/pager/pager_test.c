/* A sound pager of the user's own, on every machine. */
#include "tests/pager/pagers.h"
#include "tests/support/csv.h"

#define BELADY "--refs '1 2w 3 4 1 2 5w 1 2 3 4 5'"

/* With 3 frames FIFO faults 9 times on that string, and of its 6 victims only page 2 is dirty. */
static void check_belady(const char *pager, const char *options)
{
    const struct run *run = simulate("--pager %s --frames 3 " BELADY " %s", pager, options);

    assert_count(run, "major_faults", 9);
    assert_count(run, "evictions", 6);
    assert_count(run, "dirty_evictions", 1);
    assert_count(run, "disk_writes", 1);
    assert_count(run, "peak_frames", 3);
}

Test(pager_example, it_serves_every_mode_with_risc_v_entries)
{
    for (const char *const *options =
             WORDS("--mode sv32", "--mode sv39", "--mode sv57", "--mode flat --page-size 256",
                   "--mode registers", "--mode registers --ad software", "--page-size 2M",
                   "--walker software", "--ad software", "--walker software --ad software",
                   "--mode flat --walker software", "--tlb 0", "--tlb 1 --l2-tlb 4",
                   "--walk-cache 2 --cache 4K:1:64", "--page-size 2M --walker software");
         *options; options++)
        check_belady(FIFO, text_of("--engine model %s", *options));
}

Test(pager_example, the_engines_agree_on_every_counter)
{
    const char *run = "--pager " FIFO " --frames 8 --generate zipf:pages=32:refs=3000 --engine";
    const struct run *model = simulate("%s model", run);

    json_object_del(model->json, "config");
    for (const char *const *engine = WORDS("rtl", "lockstep"); *engine; engine++) {
        const struct run *other = simulate("%s %s", run, *engine);

        json_object_del(other->json, "config");
        cr_expect(json_equal(model->json, other->json), "%s", *engine);
    }
}

Test(pager_example, it_gives_every_published_fifo_answer_on_the_verilog)
{
    struct csv_file answers = csv_parse(read_file(corpus_path("expected.tsv"), NULL), '\t');
    size_t checked = 0;

    for (size_t row = 0; row < answers.rows; row++) {
        if (strcmp(csv_cell(&answers, row, "policy"), "fifo") != 0)
            continue;

        uint64_t page_size = csv_count(&answers, row, "page_size");
        const struct run *run = simulate(
            "--engine rtl --pager " FIFO " --mode %s --page-size %s --frames %s '%s'",
            page_size == 4096 ? "sv48" : "flat", csv_cell(&answers, row, "page_size"),
            csv_cell(&answers, row, "frames"), corpus_path(csv_cell(&answers, row, "trace")));

        for (const char *const *key = WORDS("references", "page_faults", "disk_writes"); *key;
             key++) {
            if (strcmp(csv_cell(&answers, row, *key), "-") != 0)
                assert_count(run, *key, csv_count(&answers, row, *key));
        }
        checked++;
    }
    cr_assert_gt(checked, 0);
}

Test(pager_own, x86_entries_work_too)
{
    const char *x86 = "#include <mmulab/pager.h>\n#define PTE_V (X86_P | X86_W | X86_U)\n"
                      "#define PTE_R 0\n#define PTE_W 0\n#define PTE_X 0\n#define PTE_U 0\n"
                      "#define PTE_A X86_A\n#define PTE_D X86_D\n#define PTE_PPN_SHIFT 12\n";
    const char *pager = edited_fifo(WORDS("#include <mmulab/pager.h>", x86, "\"x86-32\"", "\"\""));

    check_belady(pager, "--engine model --mode x86-32");
    check_belady(pager, "--engine model --mode x86-32 --walker software");
    assert_contains(
        mmulab_line("run --engine model --mode x86-32 --ad software --refs 1 --pager %s", pager)
            ->err,
        "level-1 PTE");
    assert_refused(mmulab_line("run --engine model --mode x86-32 --refs 1 --pager " FIFO),
                   "x86-32 cannot read");
}

/* The first fault reads 4 entries and writes 3 pointers and a leaf. The second reads 4, reads and
 * clears the victim's, fences, and writes a leaf. set_root is the other cycle. */
Test(pager_own, each_call_costs_its_cycles)
{
    const struct run *run = simulate("--engine model --pager " FIFO " --frames 1 --refs '1w 2'");

    assert_count(run, "cycles_by.os", 2 * HANDLER_CYCLES + (8 + 7) * MEMORY_CYCLES + 2);
    assert_count(run, "cycles_by.disk_wait", 3 * DISK_CYCLES);
    assert_count(run, "page_table_bytes", 4 * 4096ULL);
    assert_count(run, "processes.0.major_faults", 2);
}

/* A miss that finds the root's entry invalid, and one that reads 4 entries and sets A. */
Test(pager_own, a_refill_is_counted_as_a_walk)
{
    const struct run *run =
        simulate("--engine model --pager " FIFO " --walker software --refs '1 1'");

    assert_count(run, "pte_reads", 1 + 4);
    assert_count(run, "cycles_by.walk", 5 * MEMORY_CYCLES);
    assert_count(run, "cycles_by.ad_update", MEMORY_CYCLES);
    assert_count(run, "tlb_refills", 1);
}

Test(pager_own, a_fault_for_d_is_minor)
{
    const struct run *run = simulate("--engine model --pager " FIFO " --ad software --refs '1 1w'");

    assert_count(run, "minor_faults", 1);
    assert_count(run, "ad_faults", 1);
}

Test(pager_own, a_fault_may_be_served_in_steps)
{
    check_belady(edited_fifo(WORDS("pte | marks_of(operation));", "pte | PTE_W);",
                                   "PTE_R | PTE_W | PTE_X", "PTE_R | PTE_X")),
                 "--engine model");
}

Test(pager_own, its_log_has_the_frames_and_victims_of_the_built_in_fifo)
{
    const char *run = "--engine model --frames 3 " BELADY " --log";

    simulate("%s %s --pager " FIFO, run, scratch_path("own.csv"));
    simulate("%s %s --policy fifo", run, scratch_path("built-in.csv"));

    struct csv_file own = csv_parse(read_file(scratch_path("own.csv"), NULL), ',');
    struct csv_file built_in = csv_parse(read_file(scratch_path("built-in.csv"), NULL), ',');

    cr_assert_eq(own.rows, 12);
    for (size_t row = 0; row < own.rows; row++) {
        for (const char *const *key = WORDS("frame", "victim", "fault", "value"); *key; key++)
            cr_expect_str_eq(csv_cell(&own, row, *key), csv_cell(&built_in, row, *key));
    }
}

Test(pager_own, the_runs_of_a_sweep_do_not_share_its_variables)
{
    const char *path = scratch_path("sweep.csv");

    assert_status(
        mmulab_line("sweep --jobs 1 --frames 3,4 --pager " FIFO " " BELADY " --csv %s", path), 0);

    struct csv_file rows = csv_parse(read_file(path, NULL), ',');

    cr_expect_eq(csv_count(&rows, 0, "page_faults"), 9);
    cr_expect_eq(csv_count(&rows, 1, "page_faults"), 10);
}

Test(pager_own, a_name_that_the_c_library_has_is_still_the_pagers_own)
{
    check_belady(edited_fifo(WORDS("static uint64_t next_frame;",
                                   "uint64_t pause;\n#define next_frame pause")),
                 "--engine model");
}

Test(pager_own, what_means_nothing_with_it_is_refused)
{
    const char *run = "run --engine model --refs 1 --pager " FIFO;

    for (const char *const *option =
             WORDS("--policy lru", "--free-pool 2", "--reclaim", "--prefetch 2", "--copies 2",
                   "--scope local", "--load-control swap", "--swap-size 1M", "--preset linux");
         *option; option++)
        assert_refused(mmulab_line("%s %s", run, *option), "the built-in pager");
    assert_refused(mmulab_line("%s --mode base-limit", run), "base-limit");
    assert_refused(mmulab_line("%s --generate loop", run), "a single process");
    assert_refused(mmulab_line("run --engine model --pager " FIFO " testbench/scenarios/heap.scn"),
                   "needs the built-in OS");
    cr_assert(json_is_null(result_at(simulate("%s", run + strlen("run")), "config.policy")));
}

Test(pager_own, a_file_that_is_no_pager_is_refused)
{
    const char *run = "run --engine model --refs 1 --pager";

    assert_refused(mmulab_line("%s missing.c", run), "No such file");
    assert_refused(mmulab_line("%s fifo", run), "ends in .c");
    assert_refused(mmulab_line("%s examples/policies/mru.c", run), "#include <mmulab/pager.h>");
    assert_refused(mmulab_line("%s %s", run, edited_fifo(WORDS("set_root", "set_rot"))), "set_rot");
    assert_refused(mmulab_line("%s %s --walker software", run,
                               edited_fifo(WORDS("bool pager_tlb_miss", "bool refill"))),
                   "must define bool pager_tlb_miss");

    const char *mine = edited_fifo(WORDS("A whole", "My"));

    assert_refused(mmulab_line("%s %s --log %s", run, mine, mine), "would overwrite");
}
