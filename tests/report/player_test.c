/* What a run's page records for its player. tests/pages has the tests that need a browser. */
#include "tests/support/support.h"

#include <criterion/criterion.h>
#include <mmulab/policy.h>
#include <stddef.h>

#define STRING "--frames 3 --disk 10us --refs '1w 2 1 3 4w 2 5 5w 1 3 2'"

static const char *page_of(const char *arguments)
{
    const char *path = scratch_path("page.html");

    assert_status(mmulab_line("run --html '%s' %s", path, arguments), 0);
    return read_file(path, NULL);
}

static json_t *recording_in(const char *page)
{
    const char *text = strstr(page, "{\"machine\":");

    cr_assert_not_null(text);
    return keep_json(json_loads(text, JSON_DISABLE_EOF_CHECK, NULL));
}

/* Each step whole, with its parts looked up in the pool. */
static json_t *steps_of(const json_t *recording)
{
    const json_t *pool = json_object_get(recording, "pool");
    json_t *steps = keep_json(json_array()), *standing = keep_json(json_object()), *changes, *part;
    const char *name;
    size_t i;

    json_array_foreach(json_object_get(recording, "steps"), i, changes)
    {
        json_object_foreach(changes, name, part) json_object_set(
            standing, name,
            json_is_integer(part) ? json_array_get(pool, json_integer_value(part)) : part);
        json_array_append_new(steps, json_copy(standing));
    }
    return steps;
}

static const char *text_in(const json_t *object, const char *key)
{
    return json_string_value(json_object_get(object, key));
}

/* The numbers of the references that end in the page, in that order. */
static const char *references_in(const char *page)
{
    const char *list = "";
    json_t *steps = steps_of(recording_in(page)), *step;
    size_t i;

    json_array_foreach(steps, i, step)
    {
        if (json_is_object(json_object_get(step, "result")))
            list = text_of("%s %s", list, text_in(json_object_get(step, "reference"), "number"));
    }
    return list;
}

static void assert_same_results(const char *arguments)
{
    const char *log = scratch_path("log.csv");
    const struct run *plain = simulate("--log '%s' %s", log, arguments);
    const char *plain_log = read_file(log, NULL);
    const struct run *watched =
        simulate("--log '%s' --explain --html '%s' %s", log, scratch_path("page.html"), arguments);

    cr_expect_str_eq(watched->out, plain->out, "%s", arguments);
    cr_expect_str_eq(read_file(log, NULL), plain_log, "%s", arguments);
}

Test(report_player, asking_for_the_page_changes_no_result)
{
    static const char *const variants[] = {
        "--policy opt:ties=clean --prefetch 2",
        "--policy wsclock:window=2 --mode registers",
        "--policy clock-pro --tlb 2 --tlb-policy random --l2-tlb 4",
        "--policy aging:tick=2 --walker software --mode x86-32 --cache 4K:1:64",
        "--policy lfu --copies 3 --scope local --asids 2",
    };

    for (size_t i = 0; i < sizeof variants / sizeof *variants; i++)
        assert_same_results(text_of("--engine model " STRING " %s", variants[i]));
    assert_same_results("--mode sv39 --tlb 4 " STRING);
}

Test(report_player, the_verilog_and_the_twin_record_the_same)
{
    const char *wave = text_of("--wave '%s'", scratch_path("w.vcd"));
    json_t *twin = recording_in(page_of("--engine model --mode sv39 --tlb 4 " STRING));
    const char *const others[] = {"", wave, text_of("--engine model %s", wave)};

    for (size_t i = 0; i < sizeof others / sizeof *others; i++)
        cr_expect(json_equal(twin, recording_in(page_of(
                                       text_of("--mode sv39 --tlb 4 " STRING " %s", others[i])))),
                  "%s", others[i]);
}

Test(report_player, the_page_leaves_the_waveform_as_it_was)
{
    const char *path = scratch_path("w.vcd");
    const char *arguments = text_of("--engine model --cache 4K:1:64 --wave '%s' " STRING, path);

    assert_status(mmulab_line("run %s", arguments), 0);

    const char *alone = strstr(read_file(path, NULL), "$enddefinitions");

    page_of(arguments);
    cr_assert_str_eq(strstr(read_file(path, NULL), "$enddefinitions"), alone);
}

/* The code by which a VCD file knows a signal, with a space before it and a newline after. */
static const char *code_of(const char *vcd, const char *signal)
{
    const char *end = strstr(vcd, text_of(" %s", signal)), *start = end;

    cr_assert_not_null(end);
    while (*--start != ' ')
        continue;
    return text_of("%.*s\n", (int)(end - start), start);
}

/* What the waveform's `doing` row says in a cycle, after any command for which the count stood. */
static const char *doing_in(const char *vcd, uint64_t cycle)
{
    /* Unlike paint.run.doing, a text has no range of bits after its name. */
    const char *counter = code_of(vcd, "cycle ["), *doing = code_of(vcd, "doing $end");
    const char *latest = "", *found = NULL;
    bool reached = false;

    for (const char *line = strstr(vcd, "$enddefinitions");
         (line = strchr(line, '\n')) && *++line;) {
        const char *code = line + strcspn(line, " \n");

        if (*line == '#' && reached)
            found = latest;
        else if (*line == '#' && found)
            break;
        else if (strncmp(code, counter, strlen(counter)) == 0)
            reached = strtoull(line + 1, NULL, 2) == cycle;
        else if (strncmp(code, doing, strlen(doing)) == 0)
            latest = line;
    }
    return found ? text_of("%.*s", (int)strcspn(found, " "), found) : "";
}

Test(report_player, a_step_starts_in_the_cycle_that_the_waveform_shows)
{
    static const char *const rows[][2] = {{"lookup", "lookup"}, {"read PTE", "walk"},
                                          {"write PTE", "A/D"}, {"data", "data"},
                                          {"disk", "disk"},     {"look", "policy"}};
    const char *path = scratch_path("w.vcd");
    json_t *steps = steps_of(recording_in(page_of(text_of(
               "--engine model --l2-tlb 8 --frames 2 --disk 1us --refs '1w 2 2 3' --wave '%s'",
               path)))),
           *step;
    const char *vcd = read_file(path, NULL);
    size_t i, checked = 0;

    json_array_foreach(steps, i, step)
    {
        for (size_t row = 0; row < sizeof rows / sizeof *rows; row++) {
            if (strcmp(text_in(step, "kind"), rows[row][0]) != 0)
                continue;
            assert_contains(doing_in(vcd, strtoull(text_in(step, "cycle"), NULL, 10)),
                            rows[row][1]);
            checked++;
        }
    }
    cr_assert_gt(checked, 30);
}

Test(report_player, the_window_is_that_of_wave_refs_or_follows_the_warm_up)
{
    const char *loop = "--engine model --generate loop:pages=4:refs=60000";
    const char *after = references_in(page_of(text_of("%s --warmup 30000", loop)));

    cr_expect_str_eq(references_in(page_of(text_of("%s --wave-refs 50001:50003", loop))),
                     " 50001 50002 50003");
    cr_expect(strncmp(after, " 30001 30002 ", 13) == 0);
    cr_expect_str_eq(strrchr(after, ' '), " 30500");
    assert_contains(page_of("--engine model --refs 1 --wave-refs 5:6"),
                    "<p id=player class=note>There is nothing to play");
}

/* The first process waits for the disk while the second makes its 256 references. */
Test(report_player, a_reference_is_followed_past_the_end_of_the_window)
{
    const char *scenario = scratch_file(
        "a.scn", text_of("process slow\ntrace %s\nprocess quick\nmmap 0 1M rw\ntouch 0 1M r\n",
                         scratch_file("t", "R 0x1000\n")));

    cr_assert_str_eq(
        references_in(page_of(text_of("--engine model --wave-refs 1:3 '%s'", scenario))), " 2 3 1");
}

Test(report_player, every_entry_of_a_large_tlb_can_be_shown)
{
    assert_contains(page_of("--engine model --tlb 256 --frames 256 --wave-refs 400:400 --generate "
                            "loop:pages=200:refs=400"),
                    "TLB hit: entry 199 maps");
}

Test(report_player, a_page_stays_under_5_mb)
{
    const char *page = page_of("--engine model --mode sv57 --tlb 16 --frames 16 --wave-refs 1: "
                               "--generate uniform:pages=100000:refs=3000");

    cr_expect_lt(strlen(page), 5000000);
    assert_contains(page, "The player stops at reference ");
}

/* A plug-in that was compiled before `shows` existed finds the other members where they were. */
Test(report_player, the_policys_display_comes_after_all_of_api_1)
{
    cr_expect_eq(offsetof(struct policy, ignores_accesses), 3 * sizeof(void *) + 8);
    cr_expect_gt(offsetof(struct policy, shows), offsetof(struct policy, ignores_accesses));
    cr_expect_eq(sizeof(struct policy_type),
                 offsetof(struct policy_type, choose_victim) + sizeof(void (*)(void)));
}
