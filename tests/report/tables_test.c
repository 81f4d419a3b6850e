/* --json, --log and --timeline. */
#include "sim/report/data/timeline.h"
#include "tests/support/csv.h"
#include "tests/support/support.h"

#include <criterion/criterion.h>

#define MODEL "--engine model "

Test(report_json, has_every_key_of_the_interface)
{
    const struct run *run = simulate(MODEL "--frames 2 --policy fifo --refs '1w 2 3 3'");
    static const struct {
        const char *key;
        uint64_t value;
    } counts[] = {
        {"records", 4},
        {"references", 4},
        {"reads", 3},
        {"writes", 1},
        {"fetches", 0},
        {"tlb_hits", 1},
        {"tlb_misses", 3},
        {"page_faults", 3},
        {"major_faults", 3},
        {"minor_faults", 0},
        {"invalid_accesses", 0},
        {"evictions", 1},
        {"cow_copies", 0},
        {"peak_frames", 2},
        {"disk_reads", 3},
        {"disk_writes", 1},
        {"disk_ops", 4},
        {"context_switches", 0},
        {"data_errors", 0},
        {"pte_writes", 3},
        {"tlb_reach", 65536},
        {"config.frames", 2},
        {"config.clock", 20},
        {"config.page_size", 4096},
        {"cycles_by.data", 20},
        {"cycles_by.lookup", 7},
        {"processes.0.references", 4},
        {"cycles_by.disk_wait", 2000000},
        {"processes.0.page_faults", 3},
    };

    for (size_t i = 0; i < COUNT_OF(counts); i++)
        cr_expect_eq(result_count(run, counts[i].key), counts[i].value, "%s", counts[i].key);
    cr_assert_eq(result_count(run, "cycles_by.walk"), 5 * result_count(run, "pte_reads"));
    cr_assert_str_eq(result_text(run, "processes.0.status"), "exited");
    cr_assert_str_eq(result_text(run, "config.policy"), "fifo");
    cr_assert(json_is_null(result_at(run, "config.fit")));
}

Test(report_json, derived_figures_follow_from_the_cycles)
{
    const struct run *run = simulate(
        MODEL "'%s'",
        scratch_file("a.scn", "process p\nmmap 0 8K rw\ntouch 0 8K w\ncompute 1ms\nio 2ms\n"));
    double cycles = result_number(run, "cycles"), sum = 0;
    double waiting = result_number(run, "cycles_by.disk_wait");
    const char *use;
    json_t *value;

    json_object_foreach(result_at(run, "cycles_by"), use, value)
    {
        sum += json_number_value(value);
    }
    cr_assert_eq(json_object_size(result_at(run, "cycles_by")), 8);
    cr_assert_eq(sum, cycles);
    cr_assert_float_eq(result_number(run, "eat_cycles"), (cycles - 150000) / 2, 1e-6);
    cr_assert_float_eq(result_number(run, "eat_ns"), 10 * (cycles - 150000), 1e-6);
    cr_assert_float_eq(result_number(run, "cpu_utilization"), 1 - (waiting + 100000) / cycles,
                       1e-9);
}

Test(report_json, nothing_else_reaches_standard_output)
{
    const struct run *run =
        simulate(MODEL "--explain --wave '%s' '%s'", scratch_path("w.vcd"),
                 scratch_file("a.scn", "process p\nmmap 0 4K rw\nwrite 0 1\npmap\nmeminfo\n"));

    cr_assert_str_eq(result_text(run, "printed.1.command"), "meminfo");
    assert_contains(result_text(run, "printed.0.text"), "rw---");
    assert_contains(run->err, "Reference 1");
}

Test(report_log, has_a_row_for_each_reference)
{
    const char *path = scratch_path("log.csv");
    const struct run *run = simulate(MODEL "--frames 2 --policy fifo --log '%s' '%s'", path,
                                     scratch_file("t", "0x1008 W\n0x2000 R\n0x1008 R\n0x3004 R\n"));
    static const char *const columns[] = {"n",     "op",    "va",     "page",      "tlb",
                                          "fault", "frame", "victim", "fault_kind"};
    static const char *const rows[][COUNT_OF(columns)] = {
        {"1", "write", "0x1008", "1", "miss", "1", "0", "", "major"},
        {"2", "read", "0x2000", "2", "miss", "1", "1", "", "major"},
        {"3", "read", "0x1008", "1", "hit", "0", "0", "", "none"},
        {"4", "read", "0x3004", "3", "miss", "1", "0", "1", "major"},
    };
    struct csv_file log = csv_read(path);
    uint64_t cycles = 0;

    cr_assert_eq(log.rows, 4);
    for (size_t row = 0; row < log.rows; row++) {
        for (size_t i = 0; i < COUNT_OF(columns); i++)
            cr_expect_str_eq(csv_cell(&log, row, columns[i]), rows[row][i]);
        cycles += csv_count(&log, row, "cycles");
    }
    cr_assert_eq(csv_count(&log, 2, "value"), csv_count(&log, 0, "value"));
    cr_assert_eq(csv_count(&log, 2, "cycles"), 1 + 5);
    cr_assert_eq(cycles, result_count(run, "cycles"));
}

Test(report_log, an_invalid_access_has_no_address_or_value)
{
    const char *path = scratch_path("log.csv");

    simulate(MODEL "--log '%s' '%s'", path, scratch_file("a.scn", "process p\nread 0x5000\n"));
    struct csv_file log = csv_read(path);
    cr_assert_str_eq(csv_cell(&log, 0, "fault_kind"), "invalid");
    cr_assert_str_empty(csv_cell(&log, 0, "pa"));
    cr_assert_str_empty(csv_cell(&log, 0, "value"));
}

Test(report_log, on_standard_output_it_has_the_stream_to_itself)
{
    const struct run *run = mmulab_line("run " MODEL "--refs '1 2 3' --log /dev/stdout");

    cr_assert_eq(csv_parse(run->out, ',').rows, 3);
    assert_contains(run->err, "Effective access time");
}

Test(report_log, an_awkward_file_name_stays_text)
{
    const char *name = "=it's, \"a\" $(touch made) <b>";
    const char *trace = scratch_file(name, "0x1000 R\n"),
               *path = scratch_path(text_of("%s.csv", name));
    const struct run *run = run_launch((struct launch){
        .arguments = WORDS("run", "--engine", "model", "--json", "--log", path, name),
        .directory = scratch_path("")});
    struct csv_file log = csv_read(path);

    cr_assert_str_eq(result_text(run, "processes.0.name"), name);
    cr_assert_str_eq(csv_cell(&log, 0, "process"), text_of("'%s", name));
    assert_contains(mmulab("run", "--engine", "model", trace)->out, name);
    cr_assert_not(file_exists(scratch_path("made")));
}

Test(report_timeline, stays_short_and_ends_with_the_results)
{
    const char *path = scratch_path("t.csv");
    const struct run *run =
        simulate(MODEL "--generate uniform:pages=70:refs=100K --warmup 1000 --timeline '%s'", path);
    struct csv_file timeline = csv_read(path);
    size_t last = timeline.rows - 1;

    cr_assert(timeline.rows >= TIMELINE_ROWS / 2 && timeline.rows <= TIMELINE_ROWS);
    for (size_t row = 1; row < timeline.rows; row++)
        cr_assert_gt(csv_count(&timeline, row, "cycles"), csv_count(&timeline, row - 1, "cycles"));
    cr_assert_float_eq((double)csv_count(&timeline, last / 2, "references"), 49500, 1000);
    cr_assert_eq(csv_count(&timeline, last, "references"), 99000);
    cr_assert_eq(csv_count(&timeline, last, "cycles"), result_count(run, "cycles"));
    cr_assert_eq(strtod(csv_cell(&timeline, last, "eat_ns"), NULL), result_number(run, "eat_ns"));
}

Test(report_timeline, shows_the_daemon_the_disk_queue_and_the_free_frames)
{
    const char *path = scratch_path("t.csv");
    uint64_t awake = 0, queue = 0;

    simulate(MODEL "--frames 4 --watermarks 1:2 --refs '1w 2w 3w 4w 5w 6w' --timeline '%s'", path);
    struct csv_file timeline = csv_read(path);
    for (size_t row = 0; row < timeline.rows; row++) {
        awake += csv_count(&timeline, row, "daemon");
        queue = max_u64(queue, csv_count(&timeline, row, "disk_queue"));
    }
    cr_assert_eq(csv_count(&timeline, 0, "free_frames"), 3);
    cr_assert(awake > 0 && awake < timeline.rows);
    cr_assert_geq(queue, 2);
}

/* A trace from a pipe, with two faults in every hundred lines, and the outputs that see each line.
 */
static long peak_kib(const char *lines)
{
    const struct run *run = run_program(
        "sh", "-c",
        "yes \"$(yes '0x1000 W' | head -n 99; echo '0x2000 R')\" | head -n \"$0\" | "
        "\"$MMULAB\" run --json --engine rtl --frames 1 --log /dev/null --timeline /dev/null -",
        lines);

    assert_status(run, 0);
    cr_assert_eq(result_count(run, "references"), strtoul(lines, NULL, 10));
    return run->peak_kib;
}

Test(report_memory, does_not_grow_with_the_length_of_a_trace)
{
    /* AddressSanitizer would otherwise hold on to every block that is freed. */
    setenv("ASAN_OPTIONS", "quarantine_size_mb=0", true);
    /* The first run may start the compiler, whose memory would count too. */
    peak_kib("100");
    long shorter = peak_kib("500000"), longer = peak_kib("2000000");

    cr_assert_lt(longer, shorter + 1024, "%ld KiB, then %ld", shorter, longer);
}
