#include "sim/input/tools/scan.h"

#include <ctype.h>
#include <string.h>

static bool is_blank(char c)
{
    return c == ' ' || c == '\t';
}

static int folded(char c)
{
    return c >= 'A' && c <= 'Z' ? c + ('a' - 'A') : c;
}

const char *skip_blanks(const char *at)
{
    while (is_blank(*at))
        at++;
    return at;
}

bool at_end(const char *at)
{
    at = skip_blanks(at);
    return !*at || *at == '#';
}

bool take(const char **at, const char *text)
{
    const char *next = skip_blanks(*at);

    for (; *text; text++) {
        if (*text == ' ' && is_blank(*next))
            next = skip_blanks(next);
        else if (folded(*next++) != folded(*text))
            return false;
    }
    *at = next;
    return true;
}

bool take_through(const char **at, const char *text)
{
    for (const char *start = *at; *start; start++) {
        if ((*start | ' ') == (*text | ' ') && take(&start, text)) {
            *at = start;
            return true;
        }
    }
    return false;
}

static unsigned digit_value(char c)
{
    unsigned digit = (unsigned)(c - '0'), letter = (unsigned)((c | ' ') - 'a');

    return digit < 10 ? digit : letter < 6 ? 10 + letter : 16;
}

static bool take_digits(const char **at, const char *digits, unsigned radix, uint64_t *value)
{
    const char *end = digits;
    uint64_t sum = 0;

    for (unsigned digit; (digit = digit_value(*end)) < radix; end++) {
        if (__builtin_mul_overflow(sum, radix, &sum) || __builtin_add_overflow(sum, digit, &sum))
            return false;
    }
    if (end == digits || isalnum((unsigned char)*end) || *end == '_')
        return false;
    *at = end;
    *value = sum;
    return true;
}

bool take_decimal(const char **at, uint64_t *value)
{
    return take_digits(at, skip_blanks(*at), 10, value);
}

bool take_bare_hex(const char **at, uint64_t *value)
{
    return take_digits(at, skip_blanks(*at), 16, value);
}

bool take_hex(const char **at, uint64_t *value)
{
    const char *digits = *at;

    return take(&digits, "0x") && take_digits(at, digits, 16, value);
}

bool take_tagged(const char **at, const char *tag, uint64_t *value)
{
    const char *digits = *at;

    return take(&digits, tag) && take_digits(at, digits, 10, value);
}
