/* Traces with process ids, against models that know nothing of page tables or time. */
#include "model/base/random.h"
#include "model/types.h"
#include "tests/os/scenario.h"
#include "tests/support/csv.h"

#include <stdio.h>
#include <string.h>

enum { LENGTH = 1500, PAGES = 14, MOST_FRAMES = 64, EVERYONE = -1 };

struct record {
    int process, page;
    bool is_last; /* its process stops after it */
};

static struct record records[LENGTH];

/* Process 0 has the start to itself. All use the same addresses. With `stops`, ids are reused. */
static const char *make_trace(int processes, bool stops)
{
    const char *path = scratch_path("t.trace");
    FILE *file = fopen(path, "w");
    uint64_t random = 7;
    int process = 0;

    for (int i = 0; i < LENGTH; i++) {
        if (i > 100 && random_below(&random, 4) == 0)
            process = (int)random_below(&random, processes);
        records[i] = (struct record){process, (int)random_below(&random, 1 + random % PAGES),
                                     stops && random_below(&random, 60) == 0};
        fprintf(file, "%d %c 0x%x\n", process, i % 3 ? 'r' : 'w', records[i].page << 12);
        if (records[i].is_last)
            fprintf(file, "STOP %d\n", process);
    }
    fclose(file);
    return text_of("--columns process,op,address %s", path);
}

static bool same_page(int a, int b)
{
    return records[a].process == records[b].process && records[a].page == records[b].page;
}

static int next_use(int of, int after)
{
    for (int i = after; i < LENGTH; i++) {
        if (same_page(of, i))
            return i;
        if (records[i].process == records[of].process && records[i].is_last)
            break;
    }
    return LENGTH;
}

/* A frame holds the number of the latest record that used it. */
static int victim(const int *held, int frames, int now, bool optimal)
{
    int best = 0;

    for (int i = 1; i < frames; i++) {
        if (optimal ? next_use(held[i], now) > next_use(held[best], now) : held[i] < held[best])
            best = i;
    }
    return best;
}

static uint64_t plain_faults(int process, int frames, bool optimal)
{
    int held[MOST_FRAMES], count = 0;
    uint64_t faults = 0;

    for (int now = 0; now < LENGTH; now++) {
        int at = 0;

        if (process != EVERYONE && records[now].process != process)
            continue;
        while (at < count && !same_page(held[at], now))
            at++;
        faults += at == count;
        if (at == frames)
            at = victim(held, frames, now, optimal);
        count += at == count;
        held[at] = now;
        for (int i = count; records[now].is_last && i-- > 0;) {
            if (records[held[i]].process == records[now].process)
                held[i] = held[--count];
        }
    }
    return faults;
}

Test(replay_cast, two_processes_fault_as_plain_lru_over_process_and_page_on_every_engine)
{
    const char *trace = make_trace(2, false);

    for (const char *const *engine = WORDS("model", "rtl", "lockstep"); *engine; engine++) {
        const struct run *run = simulate("--engine %s --policy lru --frames 12 %s", *engine, trace);

        assert_count(run, "page_faults", plain_faults(EVERYONE, 12, false));
        assert_text(run, "processes.1.name", "pid1");
        cr_assert_eq(json_array_size(result_at(run, "processes")), 2);
    }
}

Test(replay_cast, the_faults_depend_on_neither_time_nor_asids_nor_the_mode)
{
    const char *trace = make_trace(5, true);

    for (const char *const *options = WORDS("--disk 1ns", "--quantum 1us", "--asids 0", "--asids 2",
                                            "--mode flat --address-bits 16", "--walker software");
         *options; options++)
        assert_count(simulate("--engine model --policy lru --frames 12 %s %s", *options, trace),
                     "page_faults", plain_faults(EVERYONE, 12, false));
}

Test(replay_cast, references_are_made_in_the_files_order_whoever_must_wait)
{
    const char *trace = make_trace(6, false), *path = scratch_path("log.csv");

    for (const char *const *options =
             WORDS("", "--scope local", "--scope local --allocation proportional", "--min-frames 3",
                   "--load-control swap:slice=1us", "--load-control working-set:window=40:tick=10",
                   "--load-control pff", "--load-control kill:window=40:tick=10");
         *options; options++) {
        simulate("--engine model --frames 5 --log %s %s %s", path, *options, trace);

        struct csv_file log = csv_read(path);

        cr_assert_eq(log.rows, LENGTH, "%s: %zu references", *options, log.rows);
        for (size_t i = 0; i < LENGTH; i++) {
            cr_assert_str_eq(csv_cell(&log, i, "process"), text_of("pid%d", records[i].process));
            cr_assert_eq(csv_count(&log, i, "page"), (uint64_t)records[i].page);
        }
    }
}

Test(replay_cast, under_local_replacement_each_has_its_share_from_the_start)
{
    const char *trace = make_trace(2, false);

    for (int optimal = 0; optimal < 2; optimal++) {
        const struct run *run = simulate("--engine model --scope local --frames 12 --policy %s %s",
                                         optimal ? "opt" : "lru", trace);

        assert_count(run, "processes.0.page_faults", plain_faults(0, 6, optimal));
        assert_count(run, "processes.1.page_faults", plain_faults(1, 6, optimal));
    }
}

Test(replay_cast, opt_is_exact_over_all_the_processes)
{
    const char *trace = make_trace(4, true);

    assert_count(simulate("--engine model --policy opt --frames 9 %s", trace), "page_faults",
                 plain_faults(EVERYONE, 9, true));
}

Test(replay_cast, a_pipe_is_kept_for_the_first_pass)
{
    static const char text[] = "pid,op,address\n1,R,0x5000\n2,W,0x5000\n1,R,0x5000\n";

    assert_count(mmulab_fed(text, "run", "--engine", "model", "--json", "--policy", "opt", "-"),
                 "page_faults", 2);
    assert_count(mmulab_fed(text, "run", "--engine", "model", "--json", "--scope", "local", "-"),
                 "page_faults", 2);
}

Test(replay_cast, asids_spare_a_switch_the_flush)
{
    const char *path =
        scratch_file("t.csv", "pid,address\n1,0x5000\n2,0x5000\n1,0x5000\n2,0x5000\n");
    const struct run *run = simulate("--engine model %s", path);

    assert_count(run, "context_switches", 3);
    assert_count(run, "tlb_misses", 2);
    assert_count(simulate("--engine model --asids 0 %s", path), "tlb_misses", 4);
}

Test(replay_cast, a_sweep_and_the_lru_curve_agree_with_plain_lru_as_processes_come_and_go)
{
    const char *trace = make_trace(5, true);

    for (const char *const *how = WORDS("--engine model --policy lru", "--lru-curve"); *how;
         how++) {
        const struct run *run = mmulab_line("sweep --json --frames 1..40 %s %s", *how, trace);

        for (int frames = 1; frames <= 40; frames++)
            assert_count(run, text_of("runs.%d.page_faults", frames - 1),
                         plain_faults(EVERYONE, frames, false));
    }
}

Test(replay_cast, the_others_go_on_when_one_is_killed)
{
    const char *path = scratch_file("t.csv", "pid,op,address\n1,W,0x1000\n1,W,0x2000\n1,W,0x3000\n"
                                             "1,W,0x4000\n1,W,0x5000\n2,R,0x1000\n1,W,0x6000\n"
                                             "2,R,0x2000\n");
    const struct run *run = simulate("--engine model --frames 2 --swap-size 4K %s", path);

    assert_text(run, "processes.0.status", "killed");
    assert_text(run, "processes.1.status", "exited");
    assert_count(run, "processes.1.references", 2);
}

Test(replay_cast, each_copy_has_processes_of_its_own)
{
    const struct run *run = simulate("--engine model --copies 2 %s", make_trace(2, false));

    assert_count(run, "page_faults", 2 * plain_faults(EVERYONE, MOST_FRAMES, false));
    cr_assert_eq(json_array_size(result_at(run, "processes")), 4);
}

Test(replay_cast, what_cannot_be_done_is_refused)
{
    const char *path = scratch_path("many.csv");
    FILE *file = fopen(path, "w");

    fputs("pid,address\n", file);
    for (int process = 0; process <= 4096; process++)
        fprintf(file, "%d,0x5000\n", process);
    fclose(file);
    assert_refused(mmulab("run", "--engine", "model", path), "more processes than the 4096");
    assert_refused(mmulab("run", "--engine", "model", "--mode", "base-limit", path),
                   "needs a mode with pages");
    assert_refused(mmulab("run", "--engine", "model",
                          scratch_file("t.scn", "process p\n  trace many.csv\n  compute 1ms\n")),
                   "t.scn:1: ");
}

Test(replay_cast, a_trace_with_one_id_goes_wherever_a_plain_trace_does)
{
    const char *path = scratch_file("t.csv", "pid,address\n7,0x5000\n7,0x6000\n");

    assert_count(simulate("--engine model --mode base-limit %s", path), "references", 2);
    assert_count(scenario("--policy opt", "process p\n  trace t.csv\n  read 0x5000\n"),
                 "references", 3);
}
