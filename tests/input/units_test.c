#include "sim/host/units.h"

#include <criterion/criterion.h>

static uint64_t value_of(const char *(*parse)(const char *, uint64_t *), const char *text)
{
    uint64_t value;
    const char *problem = parse(text, &value);

    cr_assert_null(problem, "%s %s", text, problem);
    return value;
}

Test(input_units, sizes_are_in_powers_of_1024_and_counts_in_powers_of_1000)
{
    cr_assert_eq(value_of(parse_size, "64K"), 65536);
    cr_assert_eq(value_of(parse_size, "1.5mb"), 1572864);
    cr_assert_eq(value_of(parse_size, "4GiB"), 4294967296);
    cr_assert_eq(value_of(parse_size, "0x1b"), 27);
    cr_assert_eq(value_of(parse_count, "64K"), 64000);
    cr_assert_eq(value_of(parse_count, "2.5e6"), 2500000);
    cr_assert_eq(value_of(parse_count, "010"), 10);
    cr_assert_eq(value_of(parse_count, "18446744073709551615"), UINT64_MAX);
}

Test(input_units, times_are_exact_to_a_picosecond)
{
    cr_assert_eq(value_of(parse_time, "0.1ms"), 100000000);
    cr_assert_eq(value_of(parse_time, "0.333ns"), 333);
    cr_assert_eq(value_of(parse_time, "2s"), 2000000000000);
    cr_assert_eq(value_of(parse_time, "0"), 0);
}

Test(input_units, what_is_not_a_quantity_is_refused)
{
    static const char *const sizes[] = {"",
                                        "K",
                                        "-1",
                                        "1.2.3",
                                        "0.3K",
                                        "4Q",
                                        "0x",
                                        "1,000",
                                        "18446744073709551616",
                                        "16777216T",
                                        "1000000000000000000000000000000000000000000000"};
    uint64_t value;
    double fraction;

    for (size_t i = 0; i < COUNT_OF(sizes); i++)
        cr_assert_not_null(parse_size(sizes[i], &value), "'%s' was accepted", sizes[i]);
    cr_assert_not_null(parse_time("20", &value));
    cr_assert_not_null(parse_time("0.0001ns", &value));
    cr_assert_not_null(parse_count("1.5", &value));
    cr_assert_not_null(parse_fraction("101%", &fraction));
}

Test(input_units, quantities_are_written_exactly)
{
    cr_assert_str_eq(format_size(3 << 20).text, "3M");
    cr_assert_str_eq(format_size(4097).text, "4097");
    cr_assert_str_eq(format_time(1500000000).text, "1.5ms");
    cr_assert_str_eq(format_time(1001000).text, "1.001us");
    cr_assert_str_eq(format_time(5).text, "0.005ns");
    cr_assert_str_eq(format_count(1234567).text, "1,234,567");
}
