#include "tests/boot/guest.h"
#include "tests/support/csv.h"
#include "tests/wave/wave_support.h"

#include <criterion/criterion.h>

#define FAULT  ".include \"tests/boot/data/fault.s\""
#define TOHOST "\n.data; tohost: .dword 0; fromhost: .dword 0"

static void assert_ends(const struct run *run, const char *ended, int status, const char *message)
{
    assert_status(run, status);
    cr_assert_str_eq(result_text(run, "ended"), ended);
    assert_contains(run->err, message);
}

Test(boot_results, each_ending_has_its_name_and_its_exit_status)
{
    const char *endless = guest("1: print \"aab\"; j 1b");

    assert_ends(boot("--json", guest("pass")), "poweroff", 0, "");
    assert_ends(boot("--json", guest("fail 7")), "failed", 1, "a failure, with code 7");
    assert_ends(boot("--json", guest("finish 0x7777")), "failed", 1, "asked for a reset");
    assert_ends(boot("--json", guest("print \"---[ end Kernel panic\"; j .")), "failed", 1,
                "panicked");
    assert_ends(boot("--json", guest("nop; idle: wfi; j idle")), "stuck", 1, "idle");
    assert_ends(boot("--json", "--limit", "50", endless), "limit", 0, "aab");
    cr_assert_str_eq(boot("--json", "--until", "abaa", endless)->err, "aabaa");
    assert_ends(boot("--json", "--until", "b", endless), "until", 0, "");
}

Test(boot_results, tohost_prints_passes_and_fails)
{
    const char *talker = guest("lla a0, tohost; li a1, 0x0101000000000061; sd a1, 0(a0);"
                               "lla a1, call; sd a1, 0(a0); 1: ld a1, 8(a0); beqz a1, 1b;"
                               "li a1, 1; sw a1, 0(a0); fail 1" TOHOST
                               "; call: .dword 64, 1, text, 2; text: .ascii \"bc\"");

    assert_ends(boot("--json", talker), "poweroff", 0, "abc");
    assert_ends(boot("--json", guest("li a1, 11; sd a1, tohost, a0; pass" TOHOST)), "failed", 1,
                "code 5");
    assert_ends(boot("--json", guest("li a1, 64; sd a1, tohost, a0; pass" TOHOST)), "failed", 1,
                "");
}

/* Four fetches and a store, each of one cycle and 100 ns of memory. */
Test(boot_results, the_json_counts_the_guest_and_has_no_key_of_the_pager)
{
    const struct run *run = boot("--json", guest("pass"));
    const char *docs = text_of("%s%s", read_file("docs/results.md", NULL),
                               read_file("docs/boot.md", NULL)),
               *key;
    json_t *value;

    cr_assert_eq(result_count(run, "instructions"), 4);
    cr_assert_eq(result_count(run, "references"), 5);
    cr_assert_eq(result_count(run, "cycles_in.machine"), 30);
    cr_assert_eq(result_number(run, "eat_ns"), 120);
    cr_assert_eq(result_count(run, "config.memory"), 128 << 20);
    cr_assert_null(json_object_get(run->json, "major_faults"));
    cr_assert_null(json_object_get(result_at(run, "config"), "policy"));
    cr_assert_null(
        json_object_get(result_at(simulate("--engine model --refs 1"), "config"), "bios"));
    json_object_foreach(run->json, key, value)
        cr_expect(strstr(docs, text_of("`%s`", key)), "the docs lack %s", key);
}

Test(boot_results, from_starts_the_counters_after_the_store_that_ends_its_text)
{
    const char *kernel = guest("li a0, UART; li a1, 'x'; sb a1, 0(a0); nop; pass");
    const struct run *never = boot("--json", "--from", "y", kernel);

    cr_assert_eq(result_count(boot("--json", "--from", "x", kernel), "instructions"), 5);
    cr_assert_eq(result_count(never, "references"), 0);
    assert_contains(never->err, "never printed the text of --from");
}

/* The handler has 6 instructions and 2 data accesses, 6 cycles each. Then the load's fetch and its
 * data each miss and read one PTE, which makes 11: 70 cycles in all. */
Test(boot_results, the_report_gives_the_privileges_and_the_cost_of_a_fault)
{
    const struct run *run = boot("--mode", "sv39", guest(FAULT));

    assert_status(run, 0);
    assert_contains(run->out, "\n  supervisor ");
    assert_contains(run->out, "1 page fault\n");
    assert_contains(run->out, "70 cycles = 1.4 us");
}

Test(boot_results, the_log_agrees_with_the_counters_and_names_the_fault)
{
    const char *path = scratch_path("log.csv");
    const struct run *run = boot("--json", "--log", path, guest(FAULT));
    struct csv_file log = csv_read(path);
    uint64_t cycles = 0, hits = 0, bare = 0, faults = 0;

    for (size_t row = 0; row < log.rows; row++) {
        cycles += csv_count(&log, row, "cycles");
        hits += strcmp(csv_cell(&log, row, "tlb"), "hit") == 0;
        bare += strcmp(csv_cell(&log, row, "tlb"), "bare") == 0;
        if (!csv_count(&log, row, "fault"))
            continue;
        faults++;
        cr_assert_eq(csv_count(&log, row, "va"), 0x40000000);
        cr_assert_str_eq(csv_cell(&log, row, "symbol"), "touch");
        cr_assert_str_eq(csv_cell(&log, row, "process"), "supervisor");
        cr_assert_str_eq(csv_cell(&log, row, "fault_kind"), "page");
    }
    cr_assert_eq(faults, 1);
    cr_assert_eq(log.rows, result_count(run, "references"));
    cr_assert_eq(cycles, result_count(run, "cycles"));
    cr_assert_eq(hits, result_count(run, "tlb_hits"));
    cr_assert_eq(bare, result_count(run, "untranslated"));
}

Test(boot_results, the_timeline_ends_with_the_results_and_the_page_is_written)
{
    const char *path = scratch_path("timeline.csv"), *page = scratch_path("page.html");
    const struct run *run =
        boot("--limit", "100000", "--timeline", path, "--html", page, guest("j ."));
    struct csv_file timeline = csv_read(path);

    assert_status(run, 0);
    cr_assert_gt(timeline.rows, 20);
    cr_assert_eq(csv_count(&timeline, timeline.rows - 1, "cycles"), 600000);
    cr_assert_str_eq(csv_cell(&timeline, 0, "free_frames"), "");
    assert_contains(read_file(page, NULL), "guest1.elf");
}

Test(boot_results, the_waveform_has_the_symbol_the_privilege_and_the_trap)
{
    const char *path = scratch_path("boot.vcd"), *kernel = guest(FAULT);

    assert_status(boot("--wave", path, kernel), 0);
    cr_assert_str_eq(wave_values(path, "hart.symbol", ""), "_start, kernel, touch, handler, touch");
    cr_assert_str_eq(wave_values(path, "hart.privilege", ""),
                     "machine, supervisor, machine, supervisor");
    cr_assert_str_eq(wave_values(path, "hart.trap", ""), "load page fault");
    assert_contains(read_file(scratch_path("boot.gtkw"), NULL), "hart.pc");
}

Test(boot_results, with_from_the_waveform_and_the_log_start_where_the_counters_do)
{
    const char *path = scratch_path("boot.vcd");

    boot("--wave", path, "--log", scratch_path("log.csv"), "--from", "x",
         guest("li a0, UART; li a1, 'x'; sb a1, 0(a0); rest: pass"));
    cr_assert_str_eq(wave_values(path, "hart.symbol", ""), "rest");
    cr_assert_eq(csv_read(scratch_path("log.csv")).rows, 5);
}

/* The first reference is the fetch of the `li`, so each even one is that of the `addi`. */
Test(boot_results, a_late_window_holds_just_its_references)
{
    const char *path = scratch_path("boot.vcd");

    boot("--wave", path, "--wave-refs", "100000:100001", "--limit", "200000",
         guest("li a0, 0; even: addi a0, a0, 1; odd: j even"));
    cr_assert_str_eq(wave_values(path, "hart.symbol", ""), "even, odd");
}

Test(boot_results, memory_that_the_guest_leaves_alone_costs_nothing)
{
    const char *drive = scratch_file("drive", ""), *kernel = guest("pass");
    long small = boot("--memory", "1M", kernel)->peak_kib;

    run_program("truncate", "-s", "16G", drive);

    const struct run *large = boot("--memory", "8G", "--drive", drive, kernel);

    assert_status(large, 0);
    cr_assert_lt(large->peak_kib, small + 8192);
}
