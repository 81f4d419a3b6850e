/* Exam questions, which start from a given page table, TLB or base register. */
#include "tests/os/scenario.h"
#include "tests/support/csv.h"

/* One column of the log, without its empty cells, as in "1 3 2". */
static const char *logged(const char *column, const char *options, const char *text)
{
    const char *path = scratch_path("log.csv"), *cells = "";

    scenario(text_of("--log %s %s", path, options), text);

    struct csv_file log = csv_read(path);

    for (size_t row = 0; row < log.rows; row++) {
        if (*csv_cell(&log, row, column))
            cells = text_of("%s%s%llu", cells, *cells ? " " : "",
                            (unsigned long long)csv_count(&log, row, column));
    }
    return cells;
}

static void assert_scenario_refused(const char *options, const char *text, const char *part)
{
    assert_refused(mmulab_line("run --engine model %s %s", options, scratch_file("a.scn", text)),
                   part);
}

Test(os_given, a_given_table_and_tlb_give_a_hit_a_miss_and_a_fault)
{
    const char *text = read_file("tests/os/data/given-tables.scn", NULL);

    for (const char *const *options =
             WORDS("--engine rtl", "--engine lockstep", "--walker software", "--ad software",
                   "--mode x86-32", "--mode flat", "--cache 4K:1:64", "--l2-tlb 4", "--policy opt");
         *options; options++) {
        const struct run *run =
            simulate("%s %s tests/os/data/given-tables.scn",
                     strstr(*options, "--engine") ? "" : "--engine model", *options);

        assert_count(run, "references", 3);
        assert_count(run, "tlb_hits", 1);
        assert_count(run, "cache_hits", 0);
        cr_assert_eq(result_count(run, "page_faults") - result_count(run, "ad_faults"), 1);
    }
    cr_assert_str_eq(logged("pa", "", text), text_of("%d %d %d", 0x7234, 0x2010, 0x8));
    cr_assert_str_eq(logged("frame", "--mode registers", text), "7 2 0");
}

Test(os_given, it_costs_nothing_in_any_counter)
{
    for (const char *const *options = WORDS("", "--walker software", "--mode registers"); *options;
         options++) {
        const struct run *run =
            scenario(*options, "process a\nresident 0x1000 frame=7 tlb dirty\n"
                               "process b\nresident 0x1000 frame=1 tlb\nexit\n");

        for (const char *const *key = WORDS("cycles_by.lookup", "cycles_by.walk", "cycles_by.data",
                                            "pte_reads", "pte_writes", "tlb_refills", "fences",
                                            "page_faults", "zero_fills", "disk_reads");
             *key; key++)
            assert_count(run, *key, 0);
        assert_count(run, "peak_frames", 2);
    }
    assert_count(scenario("", "process a\nresident 0 frame=3 tlb\nread 0\n"), "cycles",
                 1 + MEMORY_CYCLES);
}

Test(os_given, earlier_lines_are_older_for_every_policy)
{
    const char *text = "process p\nresident 0x1000 frame=2\nresident 0x2000 frame=0\n"
                       "resident 0x3000 frame=1\nread 0x4000\n";

    for (const char *const *policy = EVERY_POLICY; *policy; policy++) {
        if (strcmp(*policy, "random") != 0)
            cr_expect_str_eq(logged("victim", text_of("--frames 3 --policy %s", *policy), text),
                             "1", "%s", *policy);
    }
    cr_expect_str_eq(
        logged("victim", "--frames 3", text_of("%sread 0x5000\nread 0x6000\nread 0x7000\n", text)),
        "1 2 3 4");
}

Test(os_given, earlier_lines_are_older_in_the_tlb)
{
    const char *text = "process p\nresident 0x1000 frame=2 tlb\nresident 0x2000 frame=0 tlb\n"
                       "resident 0x3000 frame=1\nread 0x3000\nread 0x2000\nread 0x1000\n";

    assert_count(scenario("--tlb 2", text), "tlb_hits", 1);
    assert_count(scenario("--tlb 2 --tlb-policy fifo", text), "tlb_hits", 1);
}

/* Tanenbaum, Modern Operating Systems: pages 0 to 3 were loaded at 126, 230, 140 and 110, and last
 * used at 280, 265, 270 and 285; R is 1, 0, 0, 1 and M is 0, 1, 0, 1. */
Test(os_given, four_policies_choose_the_textbooks_victims)
{
    const char *pages[] = {"resident 0 frame=0 accessed\n", "resident 0x1000 frame=1 dirty\n",
                           "resident 0x2000 frame=2\n", "resident 0x3000 frame=3 accessed dirty\n"};
    const char *by_load =
        text_of("process p\n%s%s%s%sread 0x9000\n", pages[3], pages[0], pages[2], pages[1]);
    const char *by_use =
        text_of("process p\n%s%s%s%sread 0x9000\n", pages[1], pages[2], pages[0], pages[3]);

    cr_expect_str_eq(logged("victim", "--frames 4 --policy NRU", by_load), "2");
    cr_expect_str_eq(logged("victim", "--frames 4 --policy FIFO", by_load), "3");
    cr_expect_str_eq(logged("victim", "--frames 4 --policy Second-Chance", by_load), "2");
    cr_expect_str_eq(logged("victim", "--frames 4 --policy LRU", by_use), "1");
    assert_count(scenario("--frames 4 --policy fifo", by_load), "disk_writes", 1);
    assert_count(scenario("--frames 4 --policy nru", by_load), "disk_writes", 0);
}

/* After the tick at reference 3, pages 1 and 2 are unused and dirty, and 3 is unused and clean. */
Test(os_given, nru_takes_the_oldest_page_of_the_lowest_class)
{
    const char *start = "process p\nmmap 0 64K rw\nwrite 0x1000 1\nwrite 0x2000 1\n"
                        "resident 0x3000 frame=2\nread 0x3000\n";
    const char *options = "--frames 3 --policy nru:tick=3";

    cr_expect_str_eq(logged("victim", options, text_of("%swrite 0x4000 1\n", start)), "3");
    cr_expect_str_eq(logged("victim", options, text_of("%sread 0x3000\nwrite 0x4000 1\n", start)),
                     "1");
    cr_expect_str_eq(
        logged("victim", options, text_of("%sread 0x3000\nread 0x1000\nwrite 0x4000 1\n", start)),
        "2");
}

Test(os_given, every_process_has_its_frames_before_any_runs)
{
    const char *text = "process a\nresident 0 frame=1 tlb\nread 0x1000\n"
                       "process b\nresident 0 frame=0 tlb\nread 0\n";

    cr_assert_str_eq(logged("frame", "--frames 3", text), "0 2");
    assert_count(scenario("--frames 3", text), "tlb_hits", 1);
    assert_count(scenario("--frames 2 --policy fifo", text), "evictions", 1);
}

Test(os_given, a_given_page_holds_its_files_bytes_and_may_be_shared)
{
    scratch_file("data", "A");

    const char *body = "mmap 0 4K r file=data\nresident 0 frame=5\nread 0 expect=65\n";
    const char *text = text_of("process a\n%sprocess b\n%s", body, body);

    cr_assert_str_eq(logged("frame", "", text), "5 5");
    assert_count(scenario("", text), "page_faults", 0);
}

Test(os_given, a_sweep_starts_each_run_from_it)
{
    const char *csv = scratch_path("sweep.csv");

    assert_status(mmulab_line("sweep --tlb 0,4 --csv %s tests/os/data/given-tables.scn", csv), 0);

    struct csv_file rows = csv_read(csv);

    cr_expect_eq(csv_count(&rows, 1, "tlb_hits"), 1);
    cr_expect_eq(csv_count(&rows, 1, "page_faults"), 1);
}

Test(os_given, a_page_that_cannot_be_there_is_refused)
{
    assert_scenario_refused("", "process p\nresident 0\n", "a.scn:2: frame= is missing");
    assert_scenario_refused("--frames 4", "process p\nresident 0 frame=4\n", "use --frames 5");
    assert_scenario_refused(
        "", "process p\nresident 0 frame=1\nresident 4K frame=1\n",
        "a.scn:3: the page at 0x1000 cannot be in frame 1, which holds 0x0 of p");
    assert_scenario_refused("", "process p\nresident 0 frame=1\nresident 8 frame=2\n",
                            "already in use");
    assert_scenario_refused("", "process p\nmmap 0 4K r\nresident 4K frame=1\n", "is not mapped");
    assert_scenario_refused("", "process p\nmmap 0 4K r\nresident 0 frame=1 dirty\n",
                            "not writable");
    assert_scenario_refused("--mode base-limit", "process p\nresident 0 frame=1\n", "needs pages");
}

/* Silberschatz, Operating System Concepts: relocation register 14000, and base 300040 with limit
 * 120900, which the next process follows directly. */
Test(os_given, a_given_base_is_added_to_each_address)
{
    const char *text = "process other size=20K\nread 0\n"
                       "process a base=14000 size=1000\nread 346\n"
                       "process b base=300040 size=120900\nwrite 120899 1\nread 120900\n"
                       "process c base=420940\nread 0 expect=0\n";
    const struct run *run = scenario("--mode base-limit", text);

    cr_assert_str_eq(logged("pa", "--mode base-limit", text), "15000 14346 420939 420940");
    assert_text(run, "processes.2.status", "segfault");
    assert_count(run, "memory_waits", 0);
}

Test(os_given, a_given_partition_is_swapped_without_harm_to_its_neighbour)
{
    const struct run *run =
        scenario("--mode base-limit --memory 4K --load-control swap",
                 "process a base=0 size=1000\nwrite 999 7\nio 100ms\nread 999 expect=7\n"
                 "process b base=1000 size=1000 priority=1\ncompute 1ms\nwrite 0 9\n"
                 "io 500ms 0 1\nread 0 expect=9\n"
                 "process c size=1K at=2ms\nwrite 0 1\ncompute 300ms\n"
                 "process d size=1K at=2ms\nwrite 0 1\ncompute 300ms\n"
                 "process e base=0 size=900 at=3ms\nwrite 0 1\n");

    cr_assert_gt(result_count(run, "swap_ins"), 0);
}

Test(os_given, reserved_memory_is_given_to_no_process)
{
    const char *text = "process a size=600K\nread 0\ncompute 1ms\nprocess b size=1000K\nread 1\n";

    for (const char *const *binding = WORDS("run", "load", "compile"); *binding; binding++)
        cr_assert_str_eq(
            logged(
                "pa",
                text_of("--mode base-limit --memory 2560K --reserve 400K --binding %s", *binding),
                text),
            text_of("%d %d", 400 * 1024, 1000 * 1024 + 1));
    assert_count(scenario("--mode base-limit --memory 1999K --reserve 400K", text), "memory_waits",
                 1);
    assert_scenario_refused("--mode base-limit --memory 1M --reserve 400K", text,
                            "never fit in 624K");
    assert_scenario_refused("--mode base-limit --memory 1M --reserve 1M", text,
                            "less than --memory");
    assert_scenario_refused("--reserve 4K", text, "contiguous allocation");
}

Test(os_given, a_base_that_cannot_be_is_refused)
{
    const char *text = "process p base=1000 size=1K\nexit\n";

    assert_scenario_refused("", text, "a.scn:1: base= is a relocation register");
    assert_scenario_refused("--mode base-limit --reserve 1K", text, "keeps for the OS");
    assert_scenario_refused("--mode base-limit --memory 1K", text, "past the end of memory");
    assert_scenario_refused("--mode base-limit --cache 1K:1:64", text, "multiples of");
}

/* The recipe in docs/scenarios.md. */
Test(os_given, the_textbooks_eat_is_100_ns_plus_25_ms_for_each_fault)
{
    const struct run *run = simulate(
        "--engine model --mode registers --policy fifo --clock 1ns --mem 99ns --fault-time 999ns "
        "--disk 24999us --generate loop:pages=2:refs=2000:writes=0");

    cr_assert_float_eq(result_number(run, "eat_ns"), 100 + 25000000 * 0.001, 1e-6);
}

Test(os_given, only_memory_that_was_mapped_shared_is_shmem)
{
    const char *forked = read_file("tests/os/data/forked-is-not-shmem.scn", NULL);
    const char *shared = "process a\nmmap 0 8K rw shared\ntouch 0 8K w\nmeminfo\n";
    const char *in_kib[] = {" 0 kB", " 8 kB"};

    for (size_t i = 0; i < 2; i++) {
        const char *out =
            mmulab("run", "--engine", "model", scratch_file("a.scn", i ? shared : forked))->out;
        const char *line = strstr(out, "Shmem:");

        cr_assert_not_null(line);
        assert_contains(text_of("%.*s", (int)strcspn(line, "\n"), line), in_kib[i]);
    }
}

Test(os_given, a_policy_has_the_textbooks_other_names_in_any_case)
{
    const char *const *names =
        WORDS("Optimal", "opt", "BELADY", "opt", "min:ties=clean", "opt:ties=clean",
              "second-chance", "clock", "Clock-Pro", "clock-pro");

    for (; *names; names += 2)
        assert_text(simulate("--engine model --refs 1 --policy %s", names[0]), "config.policy",
                    names[1]);
}
