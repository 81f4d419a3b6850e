#include "tests/input/reading.h"

static struct reading read_refs(const char *refs)
{
    return read_first_trace((struct input_request){.refs = refs}, config_in_mode(MODE_SV32, 4096));
}

static const char *error_in(enum mode mode, const char *text)
{
    const char *path = scratch_file("gcc.trace", text);

    return read_first_trace((struct input_request){&path, .file_count = 1},
                            config_in_mode(mode, 4096))
        .error;
}

Test(input_refusals, a_malformed_line_is_named_with_its_cause)
{
    static const char *const cases[][2] = {
        {"0041f7a0 R\nhello world\n0041f7a4 W\n", "t.trace:2: 'hello world' is not a reference"},
        {"0041g7a0 R\n0041f7a0 R\n", "t.trace:1: '0041g7a0' is not a valid address"},
        {"erase 0x10\nread 0x20\nwrite 0x30\n", "t.trace:1: 'erase' is not an operation"},
        {"0041f7a0 R\r\n\r\n0041f7a0 Q\r\n", "t.trace:3: 'Q' is not an operation"},
        {"0041f7a0 W\n0041f7a4 W\n0041f7", "t.trace:3: '0041f7' has no operation"},
        {"R 0x10\nW\n", "t.trace:2: 'W' has no address"},
        {"R 0x10\nW -4\n", "t.trace:2: '-4' is not a valid address"},
        {"R 0x10\nW 0x11112222333344445\n",
         "t.trace:2: address '0x11112222333344445' needs more than 64 bits"},
        {"R 0x10\nW 0x20\nR 0x30 W 0x40\n", "t.trace:3: 'R 0x30 W 0x40' has more fields"},
        {"op,addr,size\nR,0x10,4\nR,0x10,9999999\n", "t.trace:3: '9999999' is not a size"},
        {"address\nNaN\n4096\n8192\n", "t.trace:2: 'NaN' is not a"},
        {"op,addr\nR,1a00\nR,2b00\nW,1.00E+05\n", "t.trace:4: '1.00E+05' is not hexadecimal"},
        {"16,916\n62,493\n198\n30,198\n", "t.trace:1: '16,916' may be one number or several"},
        {"1 2 x 4 5\n", "t.trace:1: 'x' is not a page number"},
        {"1,2,3\n#DIV/0!,4,5\n6,7,8\n", "t.trace:2: '#DIV' is not a page number"},
        {"R 0x10\nR \033[2J\xff\nR 0x20\n", "'R \\x1b[2J\\xff'"},
        {"R 0x10\nR \033[31m\xff\nR 0x20\n", "t.trace:2: '\\xff' is not a valid address"},
        {"Chapter 1\nis about paging\n", "t.trace:1: 'Chapter 1' is not a reference"},
        {"op,size\nR,4\nW,8\n", "t.trace:1: the header has no address"},
        {"op,address\nerase,4096\nread,8192\n", "t.trace:2: 'erase' is not an operation"},
        {"erase,4096\nread,8192\nwrite,4096\n", "t.trace:1: 'erase' is not an operation"},
        {"4096;erase\n8192;read\n4096;write\n", "t.trace:1: 'erase' is not an operation"},
        {"op,lbn\n2a,31000001\n28,45000900\n", "t.trace:2: '2a' is not an operation"},
        {"time,type,where\n1,7,0x1000\n2,9,0x2000\n", "t.trace:2: '7' is not an operation"},
        {"G 0x10\nP 0x20\n", "t.trace:1: 'G' is not an operation"},
        {"flush 0x10\nflush 0x20\nwrite 0x30\n", "t.trace:1: 'flush' is not an operation"},
        {"Read: 4096\nWrite: 8192\nErase: 8192\n", "t.trace:3: 'Erase' is not an operation"},
        {"R 0x10\nW 0x20\nR 0x30\n[cpu1] W 0x40\n",
         "t.trace:4: '[cpu1] W 0x40' may be a reference"},
        {"dma: write 0x40 from disk\nR 0x10\nW 0x20\n",
         "t.trace:1: 'dma: write 0x40 from disk' may be"},
        {"R 0x10\nat: 0x400 add\nat: 0x404 sub\nR 0x20\nat: 0x408 mul\nW 0x30\n", "t.trace:2: "},
        {"R\nR\nW\n", "t.trace:1: 'R' is not a reference"},
        {"# nothing\n\n", "t.trace: there are no references"},
        {"", "t.trace: there are no references"},
    };

    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_contains(read_trace_text(cases[i][0]).error, cases[i][1]);
}

Test(input_refusals, skip_text_counts_a_line_that_would_be_refused)
{
    struct reading reading = read_trace_text_with("R 0x10\nhello world\nW 0x20\n",
                                                  (struct trace_options){.skip_text = true});

    assert_reads_as(reading, "r10 w20");
    cr_assert_eq(reading.other_lines, 1);
}

Test(input_refusals, an_address_that_the_mode_lacks_names_a_mode_that_has_it)
{
    assert_contains(
        error_in(MODE_SV39, "R 0x000000001000\nR 0x7ffd3a2c1008\n"),
        "gcc.trace:2: address 0x7ffd3a2c1008 needs 47 bits, but sv39 has 39; use --mode sv48");
    assert_contains(error_in(MODE_SV39, "R 0x4000000000\n"), "needs 39 bits and a sign bit");
    assert_contains(error_in(MODE_SV32, " L fffffffe,4\n"), "0x100000001 needs 33 bits");
    assert_contains(error_in(MODE_REGISTERS, "R 0x10000\n"), "use --address-bits 17");
    assert_contains(error_in(MODE_SV57, "R 0x1000000000000000\n"), "no mode has");
    assert_contains(error_in(MODE_SV57, " L ffffffffffffffff,2\n"), "gcc.trace:1:");
    cr_assert_str_empty(error_in(MODE_SV39, "R 0xffffffffff600000\n"));
}

Test(input_refusals, a_line_may_have_64_kib_and_no_more)
{
    assert_reads_as(read_trace_text(text_of("R 0x10\n%-65536s\n", "W 0x20")), "r10 w20");
    assert_contains(read_trace_text(text_of("R 0x10\n%-65537s\n", "W 0x20")).error,
                    "t.trace:2: the line is longer than");
    assert_contains(read_trace_text(text_of("%0200000d", 1)).error,
                    "t.trace:1: the line is longer than");
}

Test(input_refusals, a_file_that_is_not_a_trace_is_refused_at_once)
{
    assert_contains(read_trace_file("/dev/zero").error, "neither text nor a ChampSim trace");
    assert_contains(read_trace_file(scratch_folder("folder")).error, "Is a directory");
    assert_contains(read_trace_file(scratch_path("missing")).error, "missing: cannot open it");
    assert_contains(read_trace_file(scratch_bytes("nul", "R 0x1000\nW 0x2000\nR 0\0\n", 23)).error,
                    "nul:3: there is a NUL");
}

Test(input_refusals, refs_takes_page_numbers_and_nothing_else)
{
    assert_reads_as(read_refs("1 2w,3W, 0x10\n4r"), "r1000 w2000 w3000 r10000 r4000");
    assert_contains(read_refs("1 x 3").error, "--refs: 'x' is not a page number");
    assert_contains(read_refs("1 2b").error, "--refs: '2b' is not a page number");
    assert_contains(read_refs("1 -2").error, "--refs: '-2' is not a page number");
    assert_contains(read_refs("1 2w w").error, "--refs: 'w' has no page");
    assert_contains(read_refs(" ").error, "--refs needs page numbers");
    assert_contains(read_refs("1048576").error,
                    "--refs: page 1048576 at address 0x100000000 needs 33 bits");
    assert_contains(read_refs("4503599627370496").error, "beyond 64 bits");
}

Test(input_refusals, refs_obeys_format_and_radix)
{
    struct input_request request = {.refs = "5000, 5200, 20000 w", .options.format = "addresses"};
    struct config config = config_in_mode(MODE_SV32, 4096);

    assert_reads_as(read_first_trace(request, config), "r1388 r1450 w4e20");
    request.options.radix = "hex";
    assert_reads_as(read_first_trace(request, config), "r5000 r5200 w20000");
    request.options.format = "pages";
    assert_reads_as(read_first_trace(request, config), "r5000000 r5200000 w20000000");
    request.options.format = "lackey";
    assert_contains(read_first_trace(request, config).error, "put the trace in a file");
    assert_contains(read_refs("5000, 5200").doubt, "--format addresses");
    cr_assert_str_empty(read_refs("7 0 1 200").doubt);
}

Test(input_refusals, a_wrong_option_lists_the_right_ones)
{
    static const struct {
        struct trace_options options;
        const char *message;
    } cases[] = {
        {{.format = "elf"}, "--format 'elf' is not known; use one of: auto"},
        {{.radix = "8"}, "--radix '8' is not known"},
        {{.columns = "op,when"}, "--columns: 'when' is not op, address"},
        {{.columns = "op,size"}, "--columns needs an address"},
        {{.columns = "page,address"}, "one too many"},
        {{.ops = "0=r,1"}, "--ops: '1' needs a meaning"},
    };

    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_contains(read_trace_text_with("R 0x10\n", cases[i].options).error, cases[i].message);
}
