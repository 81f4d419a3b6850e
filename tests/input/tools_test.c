/* Each log is written to the format strings in its tool's source. */
#include "tests/input/reading.h"

static struct reading assert_log(const char *text, const char *form, const char *references)
{
    struct reading reading = read_trace_text(text);

    assert_reads_as(reading, references);
    assert_contains(reading.form, form);
    return reading;
}

static struct reading read_as(const char *format, const char *text)
{
    return read_trace_text_with(text, (struct trace_options){.format = format});
}

Test(input_tools, spike_logs_an_instruction_twice_but_fetches_it_once)
{
    struct reading reading =
        assert_log("bbl loader\n"
                   "core   0: >>>>  core_loop\n"
                   "core   0: 0x0000000080000008 (0x0062a023) sw      t1, 0(t0)\n"
                   "core   0: 3 0x0000000080000008 (0x0062a023) mem 0x0000000080006000 0x00000009\n"
                   "core   0: 0x000000008000000c (0x0002a383) lw      t2, 0(t0)\n"
                   "core   0: exception trap_load_page_fault, epc 0x000000008000000c\n"
                   "core   0:           tval 0x0000000000007000\n"
                   "(spike) core   0: 0x0000000080000100 (0x0000a001) c.j     pc + 0\n"
                   "core   0: 3 0x0000000080000100 (0xa001)\n"
                   "core   0: 3 0x0000000080000100 (0xa001)\n"
                   "core   0: Executed 2 times\n",
                   "Spike", "x80000008 w80006000 x8000000c x80000100 x80000100");

    cr_assert_eq(reading.records, 4);
    cr_assert_str_empty(reading.doubt);
}

Test(input_tools, a_spike_commit_lists_its_loads_and_then_its_stores)
{
    assert_log("core   0: 0 0x00010000 (0x00b6252f) x10 0x00000001 mem 0x00020000 mem 0x00020000 "
               "0x00000002\n"
               "core   0: 0 0x00010004 (0x02056407) e32 m1 l2 v8  0x0000000200000001 c8_vstart "
               "0x00000000 mem 0x00030ffc mem 0x00031000\n",
               "Spike", "x10000 r20000 w20000 x10004 r30ffc r31000");
    assert_log("core   0: 0xffffffff80000000 (0x0002a383) lw      t2, 0(t0)\n"
               "3 0x80000000 (0x0002a383) x 7 0x00000009 mem 0x80006000\n"
               "3 0x80000004 (0x00000013)\n",
               "Spike", "xffffffff80000000 r80006000 x80000004");
}

Test(input_tools, spikes_instructions_alone_come_with_a_note_and_their_repeats)
{
    struct reading reading = assert_log("core   0: 0x00001000 (0x0000006f) j       pc + 0x0\n"
                                        "core   1: 0x00002000 (0x00000013) nop\n"
                                        "core   0: Executed 3 times\n"
                                        "core   0: 0x00003000 (0x00000013) nop\n",
                                        "Spike", "x1000 x2000 x1000 x1000 x3000");

    assert_contains(reading.doubt, "--log-commits");
    assert_contains(reading.doubt, "all cores were read as one");
}

Test(input_tools, qemus_execlog_has_any_number_of_accesses_on_a_line)
{
    struct reading user = assert_log("# vCPU, vAddr, opcode, disassembly\n"
                                     "0, 0x400100, 0xa9bf7bfd, \"stp x29, x30, [sp, #-0x10]!\", "
                                     "store, 0x7ff0, store, 0x7ff8, sp "
                                     "-> 0x0000000000007ff0\n"
                                     "hello, world\n"
                                     "0, 0x400104, 0x94000010, \"bl load, 0x10\"\n",
                                     "execlog", "x400100 w7ff0 w7ff8 x400104");
    struct reading system =
        assert_log("0, 0xa18, 0x4803, \"ldr r0, [pc, #0xc]\", load, 0x00010a28, RAM\n", "execlog",
                   "xa18 r10a28");

    cr_assert_str_empty(user.doubt);
    cr_assert_eq(user.other_lines, 1);
    assert_contains(system.doubt, "physical");
}

Test(input_tools, gem5s_address_is_a_and_not_d)
{
    struct reading reading = assert_log(
        "gem5 Simulator System.  https://www.gem5.org\n"
        "      0: system.cpu.dcache: access for WriteReq [8c2a0:8c2a7] hit\n"
        "    500: system.cpu: T0 : 0x10436 @f(int, int)+2    : c_swsp ra, 60(sp)  : MemWrite :  "
        "D=0x0000000000010532 A=0x7ffc\n"
        "   1000: system.cpu: T0 : 0x10438 @f.cold.1    : c_li a5, 30     : IntAlu :  D=0x1e\n"
        "   1500: system.cpu: T0 : 0x1043a    : fld fa5, 0(a0)  : FloatMemRead :  D=0x0 A=0x9000  "
        "FetchSeq=3  CPSeq=3  flags=(IsFloating|IsLoad)\n"
        "   2000: system.cpu: T0 : 0x1043e    : amoadd_w a0, a1, (a2) : MemRead :  D=0x0 A=0xa000\n"
        "   2500: system.cpu: T0 : 0x10442    : strne r0, [r1] : MemWrite : Predicated False "
        "A=0x4\n"
        "Exiting @ tick 2500 because exiting with last active thread context\n",
        "gem5", "x10436 w7ffc x10438 x1043a r9000 x1043e ra000 wa000 x10442");

    cr_assert_str_empty(reading.doubt);
}

Test(input_tools, gem5s_micro_operations_share_one_fetch)
{
    static const char *const macro = "10: system.cpu: T0 : 0x6224 @main+4    : stp      \n";
    static const char *const micro =
        "10: system.cpu: T0 : 0x6224 @main+4. 0 :   PUSH_R : st   rax, SS:[rsp] : MemWrite :  "
        "D=0x0000000000000000 A=0x4f30\n"
        "11: system.cpu: T0 : 0x6224 @main+4. 1 :   PUSH_R : subi rsp, rsp, 0x8 : IntAlu :  "
        "D=0x8\n";

    cr_assert_eq(
        assert_log(text_of("%s%s%s", macro, micro, micro), "gem5", "x6224 w4f30 x6224 w4f30")
            .records,
        2);
}

Test(input_tools, an_older_gem5_has_symbols_for_addresses_and_may_have_asids)
{
    struct reading reading = assert_log(
        " 400500: system.cpu A0 T0 : @main+56    : ldq r4,24(r1) : MemRead :  D=0xe8 A=0x18\n"
        " 401000: system.cpu A3 T0 : 0x12000.0  : stq r7,0(r9) : MemWrite :  D=0xe8 A=0x18\n",
        "gem5", "[0] r18 [3] x12000 w18");

    assert_contains(reading.doubt, "-ExecSymbol");
}

Test(input_tools, gem5s_first_instruction_may_come_after_many_other_lines)
{
    char text[40000], *end = text;

    for (int line = 0; line < 700; line++)
        end = stpcpy(end, "0: global: Symbol: _end value 0x203a0\n");
    stpcpy(end, "500: system.cpu: T0 : 0x1000    : nop : IntAlu : \n");
    assert_log(text, "gem5", "x1000");
    assert_log("5: global: Read from cpu.data of size 8 on address 0x1000 data 0x2a\n"
               "9: global: Write from cpu.data of size 8 on address 0x2000 data 0x2b\n",
               "text", "r1000 w2000");
}

Test(input_tools, drmemtraces_view_has_sizes_and_records_that_are_no_references)
{
    assert_log(
        "Output format:\n"
        "<--record#-> <--instr#->: <---tid---> <record details>\n"
        "------------------------------------------------------------\n"
        "   1   0:  35 <marker: kernel xfer from 0x404a00 to handler>\n"
        "   2   1:  35 ifetch       9 byte(s) @ 0x0000000000404ffc 48 8b 5c 24 08 00 00 mov\n"
        "   2   1:  35                                             00 00\n"
        "   3   1:  35 read         8 byte(s) @ 0x0000000000007000 by PC 0x0000000000404ffc\n"
        "   4   1:  36 pref-r-L1-NT64 byte(s) @ 0x0000000000008000 by PC 0x0000000000404ffc\n"
        "   5   1:  36 ifetch       2 byte(s) @ 0x0000000000405005 non-fetched instruction\n"
        "   6   1:  36 write       16 byte(s) @ 0x0000000000009000 by PC 0x0000000000405005\n"
        "View tool results:\n"
        "              2 : total instructions\n",
        "drmemtrace", "x404ffc x405000 r7000 w9000");
    assert_log("  10: T4627 ifetch 7 byte(s) @ 0x00001000 non-branch\n", "drmemtrace", "x1000");
    assert_log("7 1: W0.T3 ifetch 4 byte(s) @ 0x2a jump\n8 2: W1.T3 ifetch 4 byte(s) @ 0x2a jump\n",
               "drmemtrace", "[0] x2a [1] x2a");
    assert_log("T5 <marker: version 3>\nT5   0x00401000  50   push %rax\n"
               "T5     write 8 byte(s) @ 0x7ff8\n",
               "drmemtrace", "x401000 w7ff8");
}

Test(input_tools, an_excerpt_of_an_older_view_keeps_its_instructions)
{
    assert_log("T5   0x0000000000401000  55      push %rbp\nT5     write 8 byte(s) @ 0x7ff8\n",
               "drmemtrace", "x401000 w7ff8");
    assert_reads_as(read_trace_text("T5 0x0000000000401000 8 W\nT6 0x0000000000402000 4 R\n"),
                    "w401000 r402000");
}

Test(input_tools, gem5s_risc_v_stack_and_mappings_are_moved_into_sv48)
{
    struct reading reading =
        assert_log("5: system.cpu: T0 : 0x10 : ld a1, 0(sp) : MemRead : A=0x7ffffffffffffe10\n"
                   "6: system.cpu: T0 : 0x14 : sd a1, 0(a0) : MemWrite : A=0x4000000000001008\n",
                   "gem5", "x10 r7ffffffffe10 x14 w400000001008");

    assert_contains(reading.doubt, "were moved");
}

Test(input_tools, of_perfs_samples_only_the_data_address_is_a_reference)
{
    /* The 016 before the first address is a slip in perf's own format. */
    assert_log("# PID, TID, IP, ADDR, LOCAL WEIGHT, DSRC, SYMBOL\n"
               "  975   975 0xffffffff822ff620 0x016557ced1f5240     7 0x68100142 [kernel]:copy\n"
               "975 976 0x401130 0x7000 0 0x5080144 /bin/demo:work\n"
               "975 976 0x401130 0x0 0 0x5080144 /bin/demo:work\n"
               "980 980 0x401130 0x7000 9 0x68100142 ?\?\?:?\?\?\n",
               "perf", "[975] r557ced1f5240 w7000 [980] r7000");
    assert_log("9;9;0x401130;0x7000;0x0000000000123000;4K;0;0x5080144;demo:work\n"
               "9;9;0x401130;0x8000;0x0000000000000000;N/A;3;0x68100142;demo:work\n",
               "perf", "[9] w7000 r8000");
}

Test(input_tools, perf_script_shows_a_process_only_before_a_slash)
{
    struct reading threads = assert_log(
        " demo 18 [001] 7.4950: 100 cpu/mem-loads,ldlat=30/P:  703d36  11a68201042 |OP LOAD|LVL "
        "RAM "
        "hit|LCK No  318  7039e379badc strlen (/lib/libc.so.6)\n"
        " demo 19 [001] 7.5063: 100 cpu/mem-stores/P: 7ffec1d15380  1e05080184 |OP STORE|LVL L1\n",
        "perf", "r703d36 w7ffec1d15380");

    assert_contains(threads.doubt, "+pid");
    assert_log("  sh  97/97  896.28: page-faults:  557ced1f5240 __environ  ffffffff822ff620 stos\n"
               "  ls  98/98  896.29: page-faults:  7f97abafa110\n",
               "perf", "[97] r557ced1f5240 [98] r7f97abafa110");
}

Test(input_tools, perf_script_may_leave_out_the_event)
{
    assert_log("    557ced1f5240      1e05080144 |OP STORE|LVL L1 hit\n", "perf", "w557ced1f5240");
    assert_log("  sh  97  896.28:     557ced1f5240 ffffffff822ff620\n", "perf", "r557ced1f5240");
    assert_log("  97/98            601040           401130\n", "perf", "[97] r601040");
    assert_reads_as(read_as("perf", "1234567           601040\n"), "r601040");
    assert_log("0.5: W     557ced1f5240\n0.7: R     557ced1f5248\n", "text",
               "w557ced1f5240 r557ced1f5248");
}

Test(input_tools, gem5_with_too_few_flags_comes_with_a_note)
{
    assert_contains(read_trace_text("5: system.cpu: 0x10    : lw a0, 0(a1) : \n").doubt,
                    "ExecEffAddr");
    assert_contains(read_trace_text("5: system.cpu: 0x10    : sw a0, 0(a1) :  A=0x20\n").doubt,
                    "ExecOpClass");
    assert_contains(
        read_trace_text("5: system.cpu: 0x10    : push rax\n6: system.cpu: 0x11    : ret\n").doubt,
        "ExecMicro");
}

Test(input_tools, colour_codes_in_a_log_do_not_count)
{
    assert_log("\033[01;31m\033[Kcore\033[m\033[K   0: 3 0x00001000 (0x00000013)\n", "Spike",
               "x1000");
}

Test(input_tools, output_with_no_addresses_is_refused_with_the_way_to_get_them)
{
    static const char *const cases[][2] = {
        {" sh 97 896.28: 1 page-faults:  7f97abae0b70 _start+0x0 (/lib/ld.so)\n", "-F +addr"},
        {"# Overhead  Samples  Symbol\n 0.61%  1  [.] 0x00007f0fd3efc9f0\n", "perf mem report -D"},
        {"Trace 0: 0x7f3c40000100 [00000000/0000000000001000/00000003/ff000000] \n", "execlog"},
    };

    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_contains(read_trace_text(cases[i][0]).error, cases[i][1]);
}

Test(input_tools, ramulators_third_number_is_a_write_back)
{
    static const char text[] = "5 8192\n12 65536 8192\n";

    assert_contains(assert_log(text, "Ramulator", "r2000 r10000 w2000").doubt,
                    "--format ramulator");
    cr_assert_str_empty(read_as("ramulator", text).doubt);
    assert_reads_as(read_as("ramulator", "0 64\n1 0x80 W\n2 192 R\n"), "r40 w80 rc0");
    assert_reads_as(read_as("ramulator", "0x1000 R\n0x2000 W\n3000 W\n"), "r1000 w2000 w3000");
    assert_reads_as(read_as("ramulator", "LD 4096\nST 0x2000\n"), "r1000 w2000");
    assert_log("16916 62493\n30198 53683 40185\n", "string", "r4214 rf41d r75f6 rd1b3 r9cf9");
}

Test(input_tools, lackeys_superblocks_are_no_stores)
{
    assert_log("SB 04000100\nI  04000100,3\n S 1ffefff568,8\n", "lackey", "x4000100 w1ffefff568");
}

Test(input_tools, dinero_is_known_by_fetches_that_follow_one_another)
{
    struct reading reading = assert_log("2 400100\n2 400104\n0 10000000\n2 400108\n", "Dinero",
                                        "x400100 x400104 r10000000 x400108");

    cr_assert_str_empty(reading.doubt);
}

Test(input_tools, a_cloudsuite_record_has_four_stores_and_96_bytes)
{
    static const uint64_t records[2][12] = {
        {0x401000, 0, 0, 0x9000, 0, 0, 0xa000, 0x5000, 0, 0, 0x6000}, {0x401004, 1, [11] = 0x0101}};
    const char *path = scratch_bytes("cloud", records, sizeof records);
    struct reading reading = read_trace_file(path);

    assert_reads_as(reading, "x401000 r5000 r6000 w9000 wa000 x401004");
    assert_contains(reading.doubt, "ASIDs");
    assert_contains(read_first_trace((struct input_request){&path, 1, .options.format = "champsim"},
                                     config_in_mode(MODE_SV48, 4096))
                        .error,
                    "--format cloudsuite");
}

Test(input_tools, a_damaged_line_or_another_forms_record_is_refused)
{
    static const char *const cases[][2] = {
        {"core   0: 3 0x80000000 (0x00000013)\n", "core   0: 3 0x8000"},
        {"core   0: 3 0x80000000 (0x00000013)\n", "core   0: 3 0x80000004 (0x0002a383) mem 0xzz"},
        {"0, 0x400100, 0x13, \"nop\"\n", "0, 0x400104, 0x13, \"ld\", load"},
        {"0, 0x400100, 0x13, \"nop\"\n", "W 0x1000"},
        {"5: system.cpu: T0 : 0x10 : nop : IntAlu : \n", "6: system.cpu: T0 : 0x1"},
        {"1 1: 3 read 8 byte(s) @ 0x10 by PC 0x20\n", "2 1: 3 erase 8 byte(s) @ 0x10 by PC 0x20"},
        {"9 9 0x401130 0x7000 0 0x142 demo:work\n", "9 9 0x401130 0x70"},
    };

    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const char *text = text_of("%s%s%s\n", cases[i][0], cases[i][0], cases[i][1]);

        assert_contains(read_trace_text(text).error, "t.trace:3: ");
        cr_assert_eq(read_trace_text_with(text, (struct trace_options){.skip_text = true}).count,
                     2);
    }
    assert_contains(read_as("spike", "nothing of the kind\n").error, "no references in it");
}
