#include "tests/input/reading.h"

#include <inttypes.h>
#include <stdio.h>

Test(input_processes, a_header_or_a_label_names_the_process)
{
    static const struct example examples[] = {
        {"pid,op,address\n1,R,0x10\n1,R,0x20\n2,W,0x10\n1,R,0x30\n", "[1] r10 r20 [2] w10 [1] r30"},
        {"Address\tASID\n0x10\t7\n0x20\t0\n", "[7] r10 [0] r20"},
        {"Process ID;Page\n0;3\n1;3\n", "[0] r3000 [1] r3000"},
        {"process,op,addr\nD,R,0x10\nweb server,W,0x10\n", "[D] r10 [web server] w10"},
        {"pid tid addr\n5 5 0x10\n5 6 0x20\n", "[5] r10 r20"},
        {"# pid page\n1 3\n2 3\n", "[1] r3000 [2] r3000"},
        {"op,address,pid\nL,1a,1\nS,2a,2\n", "[1] r1a [2] w2a"},
        {"# pid address\n2 40010a\n2 40010c\n2 40010e\n", "[2] r40010a r40010c r40010e"},
        {"pid=4 op=r addr=0x10\npid=5 op=w addr=0x10\n", "[4] r10 [5] w10"},
        {"{\"pid\":4,\"addr\":\"0x10\"}\n{\"pid\":5,\"addr\":\"0x10\"}\n", "[4] r10 [5] r10"},
    };

    assert_examples(examples, COUNT_OF(examples));
    assert_contains(read_trace_text("op,pid,addr\nR,1,0x10\nR,,0x20\n").error,
                    "t.trace:3: 'R,,0x20' has no process");
}

Test(input_processes, a_thread_or_a_core_is_not_a_process)
{
    static const char *const texts[] = {
        "tid,op,address\n1,R,0x10\n2,W,0x20\n",
        "Thread ID,op,address\n1,R,0x10\n2,W,0x20\n",
        "processor,op,address\n1,R,0x10\n2,W,0x20\n",
        "thread=1 R 0x10\nthread=2 W 0x20\n",
        "cpu0 R 0x10\ncpu1 W 0x20\n",
        "R 0x10\nswitch to thread 2\nW 0x20\n",
        "Process 1\nR 0x10\nW 0x20\n",
    };

    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        struct reading reading = read_trace_text(texts[i]);

        assert_reads_as(reading, "r10 w20");
        cr_assert_str_empty(reading.doubt, "%s%s", texts[i], reading.doubt);
    }
}

Test(input_processes, a_field_that_may_be_a_process_gets_a_note_with_the_columns_to_give)
{
    static const char *const cases[][3] = {
        {"l 0x10 0\ns 0x20 1\n", "op,address,process", "[0] r10 [1] w20"},
        {"R 0x10 1\nW 0x20 2\n", "op,address,process", "[1] r10 [2] w20"},
        {"3 0x10 R\n9 0x20 W\n", "process,address,op", "[3] r10 [9] w20"},
        {"P1 R 0x10\nP2 W 0x20\n", "process,op,address", "[P1] r10 [P2] w20"},
        {"3 491334\n28 524254\n3 491324\n", "process,address", "[3] r77f46 [28] r7ffde [3] r77f3c"},
        {"task,addr\n1,0x10\n2,0x20\n", "process,address", "[1] r10 [2] r20"},
    };

    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct reading guessed = read_trace_text(cases[i][0]);

        cr_assert_null(strchr(guessed.references, '['));
        assert_contains(guessed.doubt, "may be a process");
        assert_contains(guessed.doubt, text_of("--columns %s)", cases[i][1]));
        assert_reads_as(
            read_trace_text_with(cases[i][0], (struct trace_options){.columns = cases[i][1]}),
            cases[i][2]);
    }
    assert_contains(read_trace_text("0 1a300\n2 1a040\n1 1a300\n").doubt, "a process");
    assert_contains(read_trace_text("1 3\n2 3\n").doubt, "a process");
    assert_contains(read_trace_text("A 0x10\nB 0x10\n").error, "a process");
}

Test(input_processes, lines_may_start_switch_and_end_processes)
{
    static const struct example examples[] = {
        {"START 7\n7 w a0 12\nSTART 2\n2 r a0 0\nSTOP 7\nSTART 7\n7 r b0 1\n",
         "[+7] [7] wa0 [+2] [2] ra0 [-7] [+7] [7] rb0"},
        {"START 1\n1 R 3\n1 W 4\n", "[+1] [1] r3000 w4000"},
        {"pid,addr\n1,0x10\n1,0x20\n1,exit\n1,0x10\n", "[1] r10 r20 [-1] [1] r10"},
        {"R 0x10\nswitch 1\nR 0x10\nContext switch to 0\nR 0x20\n", "[0] r10 [1] r10 [0] r20"},
        {"Process 1\n1 2 3 4 5 6\nProcess 2\n1w 2\n",
         "[1] r1000 r2000 r3000 r4000 r5000 r6000 [2] w1000 r2000"},
        {"Process 1:\n0x10\n0x20\nProcess 2:\n0x10\nprocess 2 exited\n",
         "[1] r10 r20 [2] r10 [-2]"},
    };

    assert_examples(examples, COUNT_OF(examples));
    assert_reads_as(read_trace_text_with("c 4\nr 1\nc 5\nw 1\ne 5\n",
                                         (struct trace_options){.ops = "c=switch,e=exit"}),
                    "[4] r1000 [5] w1000 [-5]");
}

Test(input_processes, a_first_switch_far_into_the_file_is_not_passed_over)
{
    char text[8000], *end = text;

    for (int line = 0; line < 600; line++)
        end = stpcpy(end, "R 0x10\n");
    stpcpy(end, "switch 2\nR 0x10\n");
    assert_contains(read_trace_text(text).error, "t.trace:601: 'switch 2' switches process");
}

Test(input_processes, areas_listed_first_decide_what_a_reference_does)
{
    static const char areas[] = "#### two\n2\n2\n0 3 0 0\n8 9 1 0\n1\n0 63 0 1\n";
    struct reading reading =
        read_trace_text(text_of("%sc 0\nw 3\nr 5\nw 8\nc 1\nw 5\ne 1\nc 0\nr 0\n", areas));

    assert_reads_as(reading, "[0] w3000 r8000 [1] w5000 [-1] [0] r0");
    assert_contains(reading.doubt, "outside the areas");
    assert_contains(reading.doubt, "protected area");
    assert_contains(read_trace_text(text_of("%sc 0\nr 1\nr 1\nr 1\nc 2\n", areas)).error,
                    "t.trace:12: 'c 2'");
}

Test(input_processes, the_fast_path_keeps_each_reference_with_its_process)
{
    struct reading expected = {0};
    char *text;
    size_t length;
    FILE *out = open_memstream(&text, &length);

    fputs("op,address,pid\n", out);
    for (uint64_t line = 0, current = UINT64_MAX; line < 20000; line++) {
        uint64_t process = line * line / 99991 % 23, va = line * 40503;

        fprintf(out, "R,0x%08" PRIx64 ",%" PRIu64 "\n", va, process);
        if (process != current)
            expected.digest = 31 * expected.digest + 3 * (current = process) + CUE_SWITCH;
        expected.digest = 31 * expected.digest + 3 * va;
        expected.records = ++expected.count;
    }
    fclose(out);
    assert_same_references(read_trace_text(keep(text)), expected, "23 processes");
}

Test(input_processes, pairs_along_a_line_may_be_processes_and_pages)
{
    for (const char *const *text = WORDS("(1,5) (2,5) (1,6)", "1:5, 2:5, 1:6"); *text; text++)
        assert_contains(read_trace_text(*text).doubt, "--columns process,page");
    cr_assert_str_empty(read_trace_text("[1, 5, 2, 5, 1, 6]").doubt);
}
