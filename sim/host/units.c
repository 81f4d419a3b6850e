#include "sim/host/units.h"

#include <ctype.h>
#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define TOO_LARGE "is too large"

struct suffix {
    const char *name;
    uint64_t worth;
};

/* What one kind of quantity accepts, and what it says otherwise. */
struct quantity {
    const struct suffix *units; /* ends with a NULL name */
    const char *malformed, *not_whole;
};

/* A number with a point, kept exactly: digits / divisor. */
struct decimal {
    unsigned __int128 digits;
    uint64_t divisor;
};

static const struct suffix time_units[] = {
    {"s", 1000000000000}, {"ms", 1000000000}, {"us", 1000000}, {"\u00b5s", 1000000},
    {"\u03bcs", 1000000}, {"ns", 1000},       {"ps", 1},       {NULL, 0},
};

static bool has_hex_prefix(const char *text)
{
    return text[0] == '0' && tolower((unsigned char)text[1]) == 'x';
}

const char *parse_number(const char *text, uint64_t *number)
{
    bool hex = has_hex_prefix(text);
    const char *digits = hex ? text + 2 : text;

    if (!*digits || digits[strspn(digits, hex ? "0123456789abcdefABCDEF" : "0123456789")])
        return "is not a number, such as 4096 or 0x1000";
    errno = 0;
    *number = strtoull(digits, NULL, hex ? 16 : 10);
    return errno ? TOO_LARGE : NULL;
}

/* Returns what follows the number, or NULL if there is none. Past 64 bits the digits only stay
 * too large. */
static const char *scan_decimal(const char *text, struct decimal *number)
{
    bool after_point = false, any_digit = false;

    *number = (struct decimal){0, 1};
    for (; isdigit((unsigned char)*text) || (*text == '.' && !after_point); text++) {
        if (*text == '.') {
            after_point = true;
            continue;
        }
        any_digit = true;
        if (after_point && number->divisor > UINT64_MAX / 10)
            return NULL;
        number->divisor *= after_point ? 10 : 1;
        if (number->digits / number->divisor <= UINT64_MAX && number->digits >> 124 == 0)
            number->digits = 10 * number->digits + (unsigned)(*text - '0');
    }
    return any_digit ? text : NULL;
}

static const char *scale(struct decimal number, uint64_t worth, const struct quantity *quantity,
                         uint64_t *value)
{
    unsigned __int128 product;

    if (__builtin_mul_overflow(number.digits, worth, &product) ||
        product / number.divisor > UINT64_MAX)
        return TOO_LARGE;
    if (product % number.divisor != 0)
        return quantity->not_whole;
    *value = (uint64_t)(product / number.divisor);
    return NULL;
}

static const char *parse_quantity(const char *text, const struct quantity *quantity,
                                  uint64_t *value)
{
    struct decimal number;
    const char *suffix = scan_decimal(text, &number);

    if (!suffix)
        return quantity->malformed;
    suffix += *suffix == ' ';
    for (const struct suffix *unit = quantity->units; unit->name; unit++) {
        if (strcasecmp(suffix, unit->name) == 0)
            return scale(number, unit->worth, quantity, value);
    }
    return quantity->malformed;
}

const char *parse_count(const char *text, uint64_t *count)
{
    static const struct suffix units[] = {
        {"", 1},
        {"K", 1000},
        {"M", 1000000},
        {"G", 1000000000},
        {"e1", 10},
        {"e2", 100},
        {"e3", 1000},
        {"e4", 10000},
        {"e5", 100000},
        {"e6", 1000000},
        {"e7", 10000000},
        {"e8", 100000000},
        {"e9", 1000000000},
        {"e10", 10000000000},
        {"e11", 100000000000},
        {"e12", 1000000000000},
        {NULL, 0},
    };
    static const struct quantity counts = {units, "is not a count, such as 64 or 10M",
                                           "is not a whole number"};

    return has_hex_prefix(text) ? parse_number(text, count) : parse_quantity(text, &counts, count);
}

const char *parse_size(const char *text, uint64_t *bytes)
{
    static const struct suffix units[] = {
        {"", 1},
        {"B", 1},
        {"K", 1ULL << 10},
        {"KB", 1ULL << 10},
        {"KiB", 1ULL << 10},
        {"M", 1ULL << 20},
        {"MB", 1ULL << 20},
        {"MiB", 1ULL << 20},
        {"G", 1ULL << 30},
        {"GB", 1ULL << 30},
        {"GiB", 1ULL << 30},
        {"T", 1ULL << 40},
        {"TB", 1ULL << 40},
        {"TiB", 1ULL << 40},
        {NULL, 0},
    };
    static const struct quantity sizes = {units, "is not a size, such as 4096, 64K or 1.5M",
                                          "is not a whole number of bytes"};

    return has_hex_prefix(text) ? parse_number(text, bytes) : parse_quantity(text, &sizes, bytes);
}

const char *parse_time(const char *text, picoseconds_t *time)
{
    static const struct quantity times = {
        time_units, "is not a time, such as 20ns, 1us, 0.1ms or 2s", "is finer than a picosecond"};

    return parse_quantity(strcmp(text, "0") == 0 ? "0s" : text, &times, time);
}

const char *parse_fraction(const char *text, double *fraction)
{
    struct decimal number;
    const char *suffix = scan_decimal(text, &number);

    if (suffix && (!*suffix || strcmp(suffix, "%") == 0)) {
        *fraction = (double)number.digits / (double)number.divisor / (*suffix ? 100 : 1);
        if (*fraction <= 1)
            return NULL;
    }
    return "is not a fraction from 0 to 1, such as 0.25 or 25%";
}

struct unit_text format_count(uint64_t count)
{
    struct unit_text result = {0};
    char digits[24], *next = result.text;
    int length = snprintf(digits, sizeof digits, "%" PRIu64, count);

    for (int i = 0; i < length; i++) {
        if (i > 0 && (length - i) % 3 == 0)
            *next++ = ',';
        *next++ = digits[i];
    }
    return result;
}

struct unit_text format_size(uint64_t bytes)
{
    static const char *const suffixes[] = {"", "K", "M", "G", "T"};
    struct unit_text result;
    size_t unit = 0;

    for (; bytes && bytes % 1024 == 0 && unit + 1 < COUNT_OF(suffixes); unit++)
        bytes /= 1024;
    snprintf(result.text, sizeof result.text, "%" PRIu64 "%s", bytes, suffixes[unit]);
    return result;
}

struct unit_text format_time(picoseconds_t time)
{
    const struct suffix *unit = time_units;
    struct unit_text result;

    while (unit->worth > max_u64(time, 1000))
        unit++;

    char *next = result.text + sprintf(result.text, "%" PRIu64, time / unit->worth);
    uint64_t rest = time % unit->worth;

    if (rest)
        *next++ = '.';
    for (uint64_t place = unit->worth / 10; rest; rest %= place, place /= 10)
        *next++ = (char)('0' + rest / place);
    memcpy(next, unit->name, strlen(unit->name) + 1);
    return result;
}
