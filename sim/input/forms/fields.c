#include "sim/input/forms/fields.h"

#include "sim/input/forms/operations.h"

#include <ctype.h>
#include <stdlib.h>

#define ARROW "\u2192"

/* Spreadsheets round numbers from here up when they show an exponent. */
#define ROUNDED_FROM 1e11L
#define TOO_LARGE    0x1p64L

size_t colour_code_at(const char *text)
{
    if (text[0] != '\033' || text[1] != '[')
        return 0;

    size_t length = 2 + strspn(text + 2, "0123456789;");

    return text[length] == 'm' || text[length] == 'K' ? length + 1 : 0;
}

/* The length of the start of a Verilog literal, as in 32'h1f; 0 if there is none. */
static size_t verilog_mark_at(const char *text)
{
    size_t width = strspn(text, "0123456789");

    return width > 0 && text[width] == '\'' && (text[width + 1] | ' ') == 'h' ? width + 2 : 0;
}

/* How many bytes of separator are at `text`. */
static size_t separator_at(const char *text)
{
    static const bool separates[256] = {
        [' '] = 1, ['\t'] = 1, ['\f'] = 1, ['\v'] = 1, [','] = 1, [';'] = 1, [':'] = 1,
        ['|'] = 1, ['='] = 1,  ['"'] = 1,  ['\''] = 1, ['('] = 1, [')'] = 1, ['['] = 1,
        [']'] = 1, ['{'] = 1,  ['}'] = 1,  ['<'] = 1,  ['>'] = 1, ['@'] = 1, ['~'] = 1,
    };

    if (separates[(unsigned char)*text])
        return 1;
    if (*text == '-') /* a dash, but not a minus sign */
        return text[1] == '>' || text[1] == ' ' ||
               (isalpha((unsigned char)text[1]) && !isxdigit((unsigned char)text[1]));
    if (*text == '/')
        return text[1] != '/';
    return *text == ARROW[0] && strncmp(text, ARROW, 3) == 0 ? 3 : colour_code_at(text);
}

bool starts_comment(const char *text)
{
    /* What a spreadsheet puts in a cell that went wrong is not one. */
    if (*text == '#')
        return !word_is_in(
            (struct word){text + 1, strspn(text + 1, "ABCDEFGHIJKLMNOPQRSTUVWXYZ/0!?")},
            "N/A DIV/0! VALUE! REF! NUM! NAME? NULL!");
    return text[0] == '/' && text[1] == '/';
}

static bool ends_line(const char *text)
{
    return !*text || ((*text == '#' || *text == '/') && starts_comment(text));
}

/* In READ-1000 the dash follows letters, so it is no minus sign either. */
static bool is_joining_dash(const char *start, const char *text)
{
    if (*text != '-' || text == start)
        return false;
    while (start < text && (isalpha((unsigned char)*start) || *start == '_'))
        start++;
    return start == text;
}

bool next_field(const char **cursor, struct word *field)
{
    const char *start = *cursor;

    for (size_t length; (length = separator_at(start));)
        start += length;

    const char *end = start + verilog_mark_at(start);

    while (!ends_line(end) && !separator_at(end) && !is_joining_dash(start, end))
        end++;
    *field = (struct word){start, (size_t)(end - start)};
    *cursor = end + is_joining_dash(start, end);
    return end > start;
}

static bool is_glued_op(char letter)
{
    return (letter | ' ') == 'r' || (letter | ' ') == 'w';
}

bool split_glued(struct word word, struct word *number, struct word *op)
{
    struct numeral numeral;
    bool op_first = is_glued_op(word.text[0]);

    if (word.length < 2 || (!op_first && !is_glued_op(word.text[word.length - 1])))
        return false;
    *op = (struct word){op_first ? word.text : word.text + word.length - 1, 1};
    *number = (struct word){word.text + op_first, word.length - 1};
    /* Short runs of a to f are more often words, such as "read". */
    return scan_numeral(*number, &numeral) &&
           (isdigit((unsigned char)number->text[0]) || number->length > 4);
}

static void add_field(struct fields *fields, struct word field)
{
    if (fields->count < MAX_FIELDS)
        fields->at[fields->count++] = field;
}

/* In "sw r3, 0x1000" the operation has been given already, and r3 is no read of address 3. */
static bool is_register(const struct fields *before, struct word field)
{
    static const struct op_codes usual;

    if (field.length > strlen("r31") || !is_glued_op(field.text[0]))
        return false;
    for (int column = 0; column < before->count; column++) {
        if (before->at[column].length > 1 && operation_of(before->at[column], &usual) != OP_UNKNOWN)
            return true;
    }
    return false;
}

static void split_words(const char *line, struct fields *fields)
{
    struct word field, number, op;

    while (fields->count < MAX_FIELDS && next_field(&line, &field)) {
        if (split_glued(field, &number, &op) && !is_register(fields, field)) {
            add_field(fields, op.text < number.text ? op : number);
            add_field(fields, op.text < number.text ? number : op);
            fields->glued = true;
        } else {
            add_field(fields, field);
        }
    }
}

static struct word trim_cell(const char *start, const char *end)
{
    while (start < end && strchr(" \t\"'", *start))
        start++;
    while (end > start && strchr(" \t\"'", end[-1]))
        end--;
    return (struct word){start, (size_t)(end - start)};
}

static void split_cells(const char *line, char delimiter, struct fields *fields)
{
    const char *start = line;
    bool in_quotes = false;

    for (const char *at = line;; at++) {
        bool last = !*at || (!in_quotes && *at == ' ' && ends_line(at + 1));

        in_quotes ^= *at == '"';
        if (last || (*at == delimiter && !in_quotes)) {
            add_field(fields, trim_cell(start, at));
            start = at + 1;
        }
        if (last)
            break;
    }
    while (fields->count > 0 && fields->at[fields->count - 1].length == 0)
        fields->count--;
}

void split_fields(const char *line, char delimiter, struct fields *fields)
{
    fields->count = 0;
    fields->glued = false;
    if (delimiter)
        split_cells(line, delimiter, fields);
    else
        split_words(line, fields);
}

static bool spreadsheet_value(struct word word, uint64_t *value)
{
    char text[40] = {0}, *end;

    if (word.length >= sizeof text || !isdigit((unsigned char)word.text[0]))
        return false;
    memcpy(text, word.text, word.length);
    if (text[strspn(text, "0123456789.eE+")] || !strpbrk(text, ".+"))
        return false;

    size_t decimals = strcspn(text + strcspn(text, "."), "eE");
    bool has_exponent = strpbrk(text, "eE") != NULL;
    long double number = strtold(text, &end);

    /* 12.000 may be twelve thousand. */
    if (*end || number >= (has_exponent ? ROUNDED_FROM : TOO_LARGE) ||
        (!has_exponent && decimals == strlen(".000")))
        return false;
    *value = (uint64_t)number;
    return (long double)*value == number;
}

static struct word strip_hex_mark(struct word word)
{
    size_t verilog = word.length > 0 ? verilog_mark_at(word.text) : 0;

    if (verilog > 0 && verilog < word.length)
        return (struct word){word.text + verilog, word.length - verilog};
    if (word.length > 2 && word.text[0] == '0' && (word.text[1] | ' ') == 'x')
        return (struct word){word.text + 2, word.length - 2};
    if (word.length > 1 && word.text[0] == '$')
        return (struct word){word.text + 1, word.length - 1};
    if (word.length > 1 && (word.text[word.length - 1] | ' ') == 'h' &&
        (isdigit((unsigned char)word.text[0]) || word.length > 4))
        return (struct word){word.text, word.length - 1};
    return word;
}

/* As in 0x7fff_0000, or a debugger's 00007fff`00000000. */
static bool groups_digits(struct word digits, size_t at)
{
    return (digits.text[at] == '_' || digits.text[at] == '`') && at > 0 && at + 1 < digits.length;
}

bool scan_numeral(struct word word, struct numeral *numeral)
{
    struct word digits = strip_hex_mark(word);
    uint64_t value;

    *numeral = (struct numeral){digits, .marked_hex = digits.length < word.length};
    for (size_t i = 0; i < digits.length; i++) {
        if (isxdigit((unsigned char)digits.text[i])) {
            numeral->has_letters |= digits.text[i] > '9';
        } else if (!groups_digits(digits, i)) {
            *numeral = (struct numeral){word, .spreadsheet = true};
            return spreadsheet_value(word, &value);
        }
    }
    return digits.length > 0;
}

bool numeral_value(const struct numeral *numeral, unsigned radix, uint64_t *value)
{
    if (numeral->marked_hex)
        radix = 16;
    if (numeral->spreadsheet)
        return radix == 10 && spreadsheet_value(numeral->digits, value);
    if (numeral->has_letters && radix != 16)
        return false;
    *value = 0;
    for (size_t i = 0; i < numeral->digits.length; i++) {
        unsigned digit = (unsigned char)numeral->digits.text[i];

        if (!groups_digits(numeral->digits, i) &&
            (__builtin_mul_overflow(*value, radix, value) ||
             __builtin_add_overflow(*value, digit > '9' ? (digit & 15) + 9 : digit & 15, value)))
            return false;
    }
    return true;
}

bool word_value(struct word word, unsigned radix, uint64_t *value)
{
    struct numeral numeral;

    return scan_numeral(word, &numeral) && numeral_value(&numeral, radix, value);
}
