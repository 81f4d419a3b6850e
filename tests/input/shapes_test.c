#include "model/base/random.h"
#include "sim/input/forms/digits.h"
#include "tests/input/reading.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

Test(input_shapes, vector_and_portable_code_agree_on_every_byte_in_every_place)
{
    struct chunk_pattern pattern;

    for (unsigned at = 0; at < CHUNK; at++)
        pattern_allow(&pattern, at, at < 12 ? '0' : 0, at < 12 ? '9' : UINT8_MAX, at < 6);
    for (unsigned at = 0; at < CHUNK; at++) {
        for (int byte = 0; byte <= UINT8_MAX; byte++) {
            char text[] = "0aF9bC0123456789";
            bool allowed = at >= 12 ||
                           (byte && strchr(at < 6 ? "0123456789abcdefABCDEF" : "0123456789", byte));

            text[at] = (char)byte;
            cr_assert_eq(chunk_matches(text, &pattern), allowed);
            cr_assert_eq(chunk_matches_portable(text, &pattern), allowed);
            cr_assert_eq(chunk_newlines(text), (uint64_t)(byte == '\n') << at);
            cr_assert_eq(chunk_newlines_portable(text), chunk_newlines(text));
            cr_assert_eq(chunk_digits_portable(text), chunk_digits(text));
        }
    }
    cr_assert_eq(chunk_digits("0aF9bC0123456789"), 0x0af9bc0123456789);
    cr_assert_eq(decimal_from_digits(0x9876543210999999), 9876543210999999);
}

/* Lines of every length and many pages' worth of them, against the numbers that were written. */
static void assert_round_trip(const char *format, const char *read, const char *write,
                              uint64_t size)
{
    struct reading expected = {0};
    uint64_t state = 1;
    char *text;
    size_t length;
    FILE *out = open_memstream(&text, &length);

    for (expected.records = 0; expected.records < 20000; expected.records++) {
        uint64_t va = random_next(&state) >> (17 + random_below(&state, 40));
        bool store = random_below(&state, 2);

        va |= random_below(&state, 50) ? 0 : 0xffc;
        fprintf(out, format, store ? write : read, va);
        for (uint64_t at = va; at < va + size; at = (at | 0xfff) + 1, expected.count++)
            expected.digest = 31 * expected.digest + 3 * at + store;
    }
    fclose(out);
    assert_same_references(read_trace_text(keep(text)), expected, format);
}

Test(input_shapes, the_fast_path_reads_back_what_was_written)
{
    assert_round_trip("%s %" PRIx64 "\n", "R", "W", 1);
    assert_round_trip("%s\t0X%016" PRIX64 "\r\n", "load", "store", 1);
    assert_round_trip("%s,%" PRIu64 "\n", "0", "1", 1);
    assert_round_trip(" %s %08" PRIx64 ",8\n", "L", "S", 8);
    assert_round_trip("0x00007f3d82c80cc3: %s 0x%016" PRIx64 " 16 \n", "R", "W", 16);
}

Test(input_shapes, a_slip_after_many_good_lines_is_found_on_its_line)
{
    static const char *const slips[] = {"0041f7g0 R", "0041f7a0 Q", "0041f7a0_R", "0041 7a0 R"};

    for (size_t i = 0; i < COUNT_OF(slips); i++) {
        char *text = keep(calloc(20001, 12)), *end = text;

        for (int line = 1; line <= 20000; line++)
            end += sprintf(end, "%s\n", line == 15000 ? slips[i] : "0041f7a0 R");

        struct reading reading = read_trace_text(text);

        assert_contains(reading.error, "t.trace:15000: ");
        cr_assert_eq(reading.count, 14999);
    }
}
