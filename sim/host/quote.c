#include "sim/host/quote.h"

#include "model/base/allocate.h"

#include <ctype.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

void csv_text(FILE *file, const char *text)
{
    bool like_formula = *text && strchr("=+-@\t\r", *text);
    bool quoted = like_formula || strpbrk(text, ",;\"\t\r\n");

    if (!quoted) {
        fputs(text, file);
        return;
    }
    fputs(like_formula ? "\"'" : "\"", file);
    for (; *text; text++) {
        if (*text == '"')
            fputc('"', file);
        fputc(*text, file);
    }
    fputc('"', file);
}

/* Returns the bytes in the character at `text`, or 0 if they are not UTF-8. */
static size_t decode(const unsigned char *text, uint32_t *character)
{
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    size_t length = *text >= 0xf0 ? 4 : *text >= 0xe0 ? 3 : 2;

    *character = *text;
    if (*text < 0x80)
        return 1;
    if (*text < 0xc0 || *text >= 0xf8)
        return 0;
    *character &= 0x7fU >> length;
    for (size_t i = 1; i < length; i++) {
        if ((text[i] & 0xc0) != 0x80)
            return 0;
        *character = *character << 6 | (text[i] & 0x3fU);
    }

    bool surrogate = *character >= 0xd800 && *character <= 0xdfff;
    return *character >= least[length] && *character <= 0x10ffff && !surrogate ? length : 0;
}

static bool is_control(uint32_t character)
{
    return character < ' ' || (character >= 0x7f && character < 0xa0);
}

static bool is_control_but_not_layout(uint32_t character)
{
    return is_control(character) && character != '\n' && character != '\t';
}

static char *escape(const char *text, bool (*is_unwanted)(uint32_t character))
{
    char *result = allocate(4 * strlen(text) + 1, 1), *end = result;

    for (const unsigned char *next = (const unsigned char *)text; *next;) {
        uint32_t character;
        size_t length = decode(next, &character);

        if (length == 0 || (is_unwanted && is_unwanted(character))) {
            end += sprintf(end, "\\x%02x", *next++);
        } else {
            end = mempcpy(end, next, length);
            next += length;
        }
    }
    return result;
}

char *printable(const char *text)
{
    return escape(text, is_control);
}

void print_lines(FILE *file, const char *text)
{
    char *safe = escape(text, is_control_but_not_layout);

    fputs(safe, file);
    free(safe);
}

void print_shell_word(FILE *file, const char *text)
{
    char *safe = printable(text);
    bool plain = *safe;

    for (const char *each = safe; *each; each++)
        plain &= isalnum((unsigned char)*each) || strchr("_-./+,:@", *each);
    fputs(plain ? "" : "'", file);
    for (const char *each = safe; *each; each++) {
        if (*each == '\'')
            fputs("'\\''", file);
        else
            fputc(*each, file);
    }
    fputs(plain ? "" : "'", file);
    free(safe);
}

json_t *json_text(const char *text)
{
    char *valid = escape(text, NULL);
    json_t *string = json_string(valid);

    free(valid);
    return string;
}

json_t *json_count(uint64_t count)
{
    return count > INT64_MAX ? json_real((double)count) : json_integer((json_int_t)count);
}
