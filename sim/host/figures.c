#include "sim/host/figures.h"

#include "sim/host/quote.h"

#include <math.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

enum { LABEL_WIDTH = 11 };

struct phrase counted(uint64_t count, const char *noun)
{
    struct phrase result;
    int stem = (int)strlen(noun);
    const char *ending = "";

    if (count != 1 && noun[stem - 1] == 'y' && !strchr("aeou", noun[stem - 2])) {
        stem--;
        ending = "ies";
    } else if (count != 1) {
        ending = strchr("sh", noun[stem - 1]) ? "es" : "s";
    }
    snprintf(result.text, sizeof result.text, "%s %.*s%s", format_count(count).text, stem, noun,
             ending);
    return result;
}

struct phrase decimal(double value, int places)
{
    struct phrase result = {0};
    char digits[64], *end = result.text;

    snprintf(digits, sizeof digits, "%.*f", places, value);
    size_t whole = strcspn(digits, ".");
    for (size_t i = 0; digits[i]; i++) {
        if (i > 0 && i < whole && (whole - i) % 3 == 0 && digits[i - 1] != '-')
            *end++ = ',';
        *end++ = digits[i];
    }
    if (digits[whole]) {
        while (end[-1] == '0')
            *--end = '\0';
        if (end[-1] == '.')
            end[-1] = '\0';
    }
    return result;
}

static struct phrase significant(double value, int figures)
{
    int places = value > 0 ? figures - 1 - (int)floor(log10(value)) : 0;

    return decimal(value, places > 0 ? places : 0);
}

static struct phrase with_unit(struct phrase number, const char *unit)
{
    strncat(number.text, unit, sizeof number.text - strlen(number.text) - 1);
    return number;
}

struct phrase probability(double value)
{
    return significant(value, 6);
}

struct phrase percent(double share)
{
    if (share > 0 && share < 0.0001)
        return (struct phrase){"<0.01%"};
    if (share < 1 && share > 0.9999)
        return (struct phrase){">99.99%"};
    return with_unit(decimal(100 * share, 2), "%");
}

struct phrase duration(const struct config *config, double cycles)
{
    static const char *const units[] = {" ns", " us", " ms", " s"};
    double amount = nanoseconds(config, cycles);
    size_t unit = 0;

    for (; amount >= 1000 && unit + 1 < COUNT_OF(units); unit++)
        amount /= 1000;
    return with_unit(significant(amount, 5), units[unit]);
}

int printed_width(const char *text)
{
    char *safe = printable(text);
    int characters = 0;

    for (const char *byte = safe; *byte; byte++)
        characters += (*byte & 0xc0) != 0x80;
    free(safe);
    return characters;
}

void print_padded(FILE *out, const char *text, int width)
{
    char *safe = printable(text);
    int padding = width - printed_width(text);

    fprintf(out, "%s%*s", safe, padding > 0 ? padding : 0, "");
    free(safe);
}

void print_labelled(FILE *out, const char *label, const char *format, ...)
{
    va_list arguments;

    fprintf(out, "%-*s", LABEL_WIDTH, label);
    va_start(arguments, format);
    vfprintf(out, format, arguments);
    va_end(arguments);
}
