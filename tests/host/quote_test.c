#include "sim/host/figures.h"
#include "sim/host/quote.h"
#include "tests/support/support.h"

#include <criterion/criterion.h>

static const char *written(void (*print)(FILE *, const char *), const char *text)
{
    char *result;
    size_t size;
    FILE *file = open_memstream(&result, &size);

    print(file, text);
    fclose(file);
    return keep(result);
}

Test(host_quote, a_csv_field_stays_one_field_of_text)
{
    cr_assert_str_eq(written(csv_text, "gcc.trace"), "gcc.trace");
    cr_assert_str_eq(written(csv_text, "a,b"), "\"a,b\"");
    cr_assert_str_eq(written(csv_text, "say \"hi\"\n"), "\"say \"\"hi\"\"\n\"");
    for (const char *sign = "=+-@"; *sign; sign++)
        cr_assert_str_eq(written(csv_text, text_of("%c1", *sign)), text_of("\"'%c1\"", *sign));
}

Test(host_quote, a_terminal_gets_letters_but_no_control_codes)
{
    cr_assert_str_eq(keep(printable("caf\xc3\xa9 \xf0\x9f\x98\x80")),
                     "caf\xc3\xa9 \xf0\x9f\x98\x80");
    cr_assert_str_eq(keep(printable("\033[2J\n")), "\\x1b[2J\\x0a");
    cr_assert_str_eq(keep(printable("\xc2\x9b")), "\\xc2\\x9b");
    cr_assert_str_eq(written(print_lines, "a\n\tb\r"), "a\n\tb\\x0d");
}

Test(host_quote, bytes_that_are_not_utf8_still_make_a_json_string)
{
    static const char *const cases[][2] = {
        {"caf\xe9", "caf\\xe9"},
        {"\xc0\x80", "\\xc0\\x80"},
        {"\xed\xa0\x80", "\\xed\\xa0\\x80"},
    };

    for (size_t i = 0; i < COUNT_OF(cases); i++)
        cr_assert_str_eq(json_string_value(keep_json(json_text(cases[i][0]))), cases[i][1]);
}

Test(host_quote, a_shell_reads_a_printed_word_back_unchanged)
{
    const char *name = "it's \"a\" $(echo b) <c>.gtkw";

    cr_assert_str_eq(
        run_program("sh", "-c", text_of("printf %%s %s", written(print_shell_word, name)))->out,
        name);
}

Test(host_figures, numbers_read_as_in_a_book)
{
    struct config config = {.clock = 20000};

    cr_assert_str_eq(decimal(1000100.256, 2).text, "1,000,100.26");
    cr_assert_str_eq(decimal(140, 2).text, "140");
    cr_assert_str_eq(decimal(100, 0).text, "100");
    cr_assert_str_eq(duration(&config, 50005).text, "1.0001 ms");
    cr_assert_str_eq(probability(1e-7).text, "0.0000001");
    cr_assert_str_eq(counted(1, "miss").text, "1 miss");
    cr_assert_str_eq(counted(1200, "miss").text, "1,200 misses");
    cr_assert_str_eq(counted(0, "copy").text, "0 copies");
}

Test(host_figures, rounding_never_turns_some_into_none_or_all)
{
    cr_assert_str_eq(percent(0).text, "0%");
    cr_assert_str_eq(percent(1e-9).text, "<0.01%");
    cr_assert_str_eq(percent(1 - 1e-9).text, ">99.99%");
    cr_assert_str_eq(percent(1).text, "100%");
}
