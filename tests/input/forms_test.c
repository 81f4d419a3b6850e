#include "tests/input/reading.h"

#include <stdio.h>

Test(input_forms, an_operation_and_an_address_are_read_in_either_order_with_any_separator)
{
    static const char *const separators[] = {" ",   "\t", ",", "; ",  ":",
                                             " | ", "=",  "/", " - ", "-"};
    static const char *const ops[][2] = {
        {"R", "W"}, {"l", "s"}, {"READ", "WRITE"}, {"Load", "Store"}, {"P_MEM_RD", "P_MEM_WR"}};

    for (size_t s = 0; s < COUNT_OF(separators); s++) {
        for (size_t o = 0; o < COUNT_OF(ops); o++) {
            const char *gap = separators[s], *read = ops[o][0], *write = ops[o][1];

            assert_reads_as(
                read_trace_text(text_of("%s%s0x1a00\n%s%s0x2b00\n", read, gap, write, gap)),
                "r1a00 w2b00");
            assert_reads_as(read_trace_text(text_of("1A00%s%s\n2B00%s%s\n", gap, read, gap, write)),
                            "r1a00 w2b00");
        }
    }
}

Test(input_forms, extra_fields_are_told_from_the_address)
{
    static const struct example examples[] = {
        {"1 R 0x1000\n2 W 0x2000\n", "r1000 w2000"},
        {"1001 1a000 R\n1002 2b000 W\n", "r1a000 w2b000"},
        {"12:00:01.5 cpu0 0x1000 R main\n12:00:02.5 cpu1 0x2000 W add\n", "r1000 w2000"},
        {"0x1000 READ 123456\n0x2000 WRITE 123499\n", "r1000 w2000"},
        {"0x1000 W 0x2a\n0x2000 R\n0x3000 R\n", "w1000 r2000 r3000"},
        {"S 0x1000 W\nU 0x400 R\nS 0x2000 R\n", "w1000 r400 r2000"},
        {"pc=0x400100 op=w addr=0x10\npc=0x400104 op=r addr=0x20\n", "w10 r20"},
        {"{\"addr\":\"0x10\",\"write\":false}\n{\"addr\":\"0x20\",\"write\":true}\n", "r10 w20"},
        {"Virtual address: 16916 Physical address: 20\nVirtual address: 62493 Physical address: "
         "285\n",
         "r4214 rf41d"},
        {"# 0 7fffed80 1\n# 1 10010000 10\n# 0 10010060 3\n", "r7fffed80 w10010000 r10010060"},
        {"R0x1a\nW2B00h\nR $3c\nW 0x7fff_0000\n", "r1a w2b00 r3c w7fff0000"},
        {"0x1000\n0x2000 W\n0x3000\n", "r1000 w2000 r3000"},
        {"R 32'h0000_1a00\nW 32'H00002b00\nR 32'h00003c00\n", "r1a00 w2b00 r3c00"},
        {"\033[32mR\033[0m 0x1000\n\033[1;31mW\033[0m 0x2000\n", "r1000 w2000"},
        {"lw r1, 0x1000\nsw r12, 0x2000\nlw r3, 0x3000\n", "r1000 w2000 r3000"},
        {"A R 70000\nB W 65536\nA R 81920\n", "r11170 w10000 r14000"},
        {"0 0 0x1000\n0 1 0x2000\n0 0 0x3000\n", "r1000 w2000 r3000"},
        {"Process 1 reads address 0x1000\nProcess 1 writes address 0x2000\n", "[1] r1000 w2000"},
        {"Format: <data address>: <size>, <r/w>\n0x1000:  4, r\n0x2000:  8, w\n", "r1000 w2000"},
    };

    assert_examples(examples, COUNT_OF(examples));
}

Test(input_forms, a_table_with_two_fields_like_operations_is_not_a_string)
{
    static const struct example examples[] = {
        {"D R 0x1000 4\nD W 0x2000 4\nD R 0x3000 8\n", "r1000 w2000 r3000"},
        {"S 0x1000 W 4\nS 0x2000 R 4\nS 0x3000 R 4\n", "w1000 r2000 r3000"},
        {"0, \"ldr w0\", load, 0x1000\n0, \"ldr w1\", load, 0x2000\n0, \"ldr w0\", load, 0x3000\n",
         "r1000 r2000 r3000"},
        {"R 0x1000 W 0x20\nR 0x30 W 0x4000\nW 0x5000 R 0x6000\n",
         "r1000 w20 r30 w4000 w5000 r6000"},
    };

    assert_examples(examples, COUNT_OF(examples));
}

Test(input_forms, a_header_names_the_columns)
{
    static const struct example examples[] = {
        {"time,pc,address,type\n1,0x400,0x1000,LOAD\n2,0x404,0x2000,STORE\n", "r1000 w2000"},
        {"Size;Note;Virtual Address;R/W\n4;\"a; b\";0xffe;w\n1;;0x10;r\n", "wffe w1000 r10"},
        {"page,is_write\n1000,0\n2,1\n", "r3e8000 w2000"},
        {"address (hex)\tread\n1000\tyes\n2000\tno\n", "r1000 w2000"},
        {"sep=;\nExported: 2024-01-02\n\nop;addr;\nR;1.6E+01;\nW;32.0;\n;;\n", "r10 w20"},
        {"| op | address |\n|----|---|\n| R | 0x10 |\n| W | 0x20 |\n", "r10 w20"},
        {"op,addr\nR,0x10\nop,addr\nW,0x20\n", "r10 w20"},
        {"Page trace\n0041f7a0 R\n", "r41f7a0"},
        {"# address, op, pc\n0x1000 R 0x400\n0x2000 W 0x404\n", "r1000 w2000"},
        {"# Format: <op> <pc> <address>\n#\nR 0x400 0x1000\nW 0x404 0x2000\n", "r1000 w2000"},
        {"type,where,cycle\n1,0x1000,900000\n0,0x2000,900001\n", "w1000 r2000"},
        {"op,target\nR,0x1000\nW,0x2000\n", "r1000 w2000"},
    };

    assert_examples(examples, COUNT_OF(examples));
}

Test(input_forms, a_quoted_cell_may_have_line_breaks)
{
    static const struct example examples[] = {
        {"op,note,address\nR,\"one\nW,x,0x30\n\n# two\",0x10\nW,\"\"\"a\"\"\nb\",0x20\n",
         "r10 w20"},
        {"op;\"virtual\r\naddress\";a;b\r\nR;0x10;\"x\r\ny\";\"z\r\n\"\r\nW;0x20;;\r\n", "r10 w20"},
        {"op,address,note\nR,0x10,\"a stray quote\nW,0x20,\nR,0x30,\"so\"\n", "r10 w20 r30"},
        {"# see,\"this\nR,0x10\nW,0x20 # and that\"\n", "r10 w20"},
    };

    assert_examples(examples, COUNT_OF(examples));
    assert_contains(
        read_trace_text("op,address,note\nR,0x10,\"a\r\nb\nc\"\nQ,0x20,\"d\ne\"\n").error,
        "t.trace:5: 'Q'");
}

Test(input_forms, page_strings_are_read_as_a_textbook_prints_them)
{
    static const struct example examples[] = {
        {"7 0 1 2", "r7000 r0 r1000 r2000"},
        {"Exercise 9.8 (3 frames)\nReference string: 7, 0, 1, and 2.\n", "r7000 r0 r1000 r2000"},
        {"1,2w,3\n4,5\n", "r1000 w2000 r3000 r4000 r5000"},
        {"[1, 2 W, 3(w), 10]", "r1000 w2000 w3000 ra000"},
        {"w 1 r 2 w 3", "w1000 r2000 w3000"},
        {"1 -> 2 -> 3 # the first three", "r1000 r2000 r3000"},
        {"1w\n2\n3r\n", "w1000 r2000 r3000"},
        {"7.0,0.0,1.0", "r7000 r0 r1000"},
        {"A B C A", "r0 r1000 r2000 r0"},
        {"R 0x10 W 0x20 R 0x30", "r10 w20 r30"},
    };

    assert_examples(examples, COUNT_OF(examples));
}

Test(input_forms, a_page_string_may_be_one_line_of_any_length)
{
    char *text;
    size_t length;
    FILE *out = open_memstream(&text, &length);

    for (int i = 0; i < 100000; i++)
        fprintf(out, i % 4 ? "%d " : "%d w ", i % 97);
    fclose(out);

    struct reading reading = read_trace_text(keep(text));

    cr_assert_str_empty(reading.error);
    cr_assert_eq(reading.count, 100000);
    cr_assert_eq(reading.by_op[ACCESS_STORE], 25000);
}

Test(input_forms, a_modify_that_crosses_a_page_reads_both_pages_and_then_writes_both)
{
    struct reading reading = read_trace_text("I  00400fff,3\n M 00600ffc,8\n L 00600ff8,8\n");

    assert_reads_as(reading, "x400fff x401000 r600ffc r601000 w600ffc w601000 r600ff8");
    cr_assert_eq(reading.records, 3);
    assert_contains(reading.form, "lackey");
}

Test(input_forms, a_count_of_instructions_is_not_a_size)
{
    assert_reads_as(read_trace_text("s 0x1fffffff 4\nl 0x1ffffffe 8\n"), "w1fffffff r1ffffffe");
    assert_reads_as(read_trace_text("W 0x1fffffff 3\nR 0x1ffffffe 7\n"), "w1fffffff r1ffffffe");
    assert_reads_as(read_trace_text("W 0x1fffffff 4\nR 0x10 8\n"), "w1fffffff w20000000 r10");
}

Test(input_forms, pins_first_field_is_the_instruction_pointer)
{
    struct reading reading =
        read_trace_text("0x7f00d3: W 0x7ffffffc 8\n0x7f00d8: R 0x5000 4\n#eof\n");

    assert_reads_as(reading, "w7ffffffc w80000000 r5000");
    assert_contains(reading.form, "Pin");
    cr_assert_str_empty(reading.doubt);
}

Test(input_forms, dinero_counts_0_as_a_read_1_as_a_write_and_2_as_a_fetch)
{
    assert_reads_as(read_trace_text("2 408ed4\n0 10019d94\n1 10019d88\n"),
                    "x408ed4 r10019d94 w10019d88");
}

Test(input_forms, a_champsim_record_is_a_fetch_then_its_loads_then_its_stores)
{
    static const uint64_t records[2][8] = {{0x401000, 0, 0x9000, 0, 0x5000, 0, 0x6000, 0},
                                           {0x401004, 0x0101}};
    struct reading reading = read_trace_file(scratch_bytes("a.champsim", records, sizeof records));

    assert_reads_as(reading, "x401000 r5000 r6000 w9000 x401004");
    cr_assert_eq(reading.records, 2);
    assert_contains(read_trace_file(scratch_bytes("cut", records, 100)).error,
                    "record 2 is truncated");
}

Test(input_forms, titles_and_messages_are_counted_but_comments_are_not)
{
    struct reading reading =
        read_trace_text("# a comment\nTrace of gcc, 2 references\n\nR 0x10\n==12== note\n"
                        "[tracer] thread 2 started\nW 0x20 # why\nWarning: lost 0 events\nTotal "
                        "2\nTracing stopped.\n");

    assert_reads_as(reading, "r10 w20");
    cr_assert_eq(reading.other_lines, 6);
    cr_assert_eq(reading.first_other_line, 2);
}

Test(input_forms, a_programs_output_in_a_lackey_log_is_counted)
{
    struct reading reading =
        read_trace_text("==7== Lackey\nI  00400000,3\nhello world\n L 00600000,4\n");

    assert_reads_as(reading, "x400000 r600000");
    cr_assert_eq(reading.other_lines, 2);
}

Test(input_forms, a_guess_is_reported_with_the_option_that_settles_it)
{
    static const struct {
        const char *text, *guess, *option;
        struct trace_options options;
        const char *settled;
    } cases[] = {
        {"0001000 R\n0002000 W\n",
         "r1000 w2000",
         "--radix decimal",
         {.radix = "decimal"},
         "r3e8 w7d0"},
        {"R 4096\nW 8192\n", "r1000 w2000", "--radix hex", {.radix = "hex"}, "r4096 w8192"},
        {"7\n16\n",
         "r7000 r10000",
         "--format addresses",
         {"addresses", .radix = "decimal"},
         "r7 r10"},
        {"5000\n16\n", "r1388 r10", "--format pages", {.format = "pages"}, "r1388000 r10000"},
        {"0x4000 R 0x7000\n0x4004 W 0x7100\n",
         "r7000 w7100",
         "--columns",
         {.columns = "address,op,-"},
         "r4000 w4004"},
        {"0x10 0\n0x20 1\n", "r10 w20", "--ops", {.ops = "0=w,1=r"}, "w10 r20"},
        {"lies 0x10\nschreib 0x20\n", "r10 r20", "--ops", {.ops = "lies=r,schreib=w"}, "r10 w20"},
    };

    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct reading guessed = read_trace_text(cases[i].text);
        struct reading settled = read_trace_text_with(cases[i].text, cases[i].options);

        assert_reads_as(guessed, cases[i].guess);
        assert_contains(guessed.doubt, cases[i].option);
        assert_reads_as(settled, cases[i].settled);
        cr_assert_str_empty(settled.doubt, "%s", settled.doubt);
    }
}

Test(input_forms, a_tracers_name_settles_its_columns_and_radix)
{
    assert_reads_as(
        read_trace_text_with("0 10\n1 20\n4 0\n", (struct trace_options){.format = "dinero"}),
        "r10 w20");
    assert_reads_as(read_trace_text_with("400 W fff 2\n", (struct trace_options){.format = "pin"}),
                    "wfff w1000");
    assert_reads_as(read_trace_text_with("s 0xffe 3\n", (struct trace_options){.format = "lackey"}),
                    "wffe w1000");
}
