#include "sim/input/forms/trace_layout.h"

#include "model/base/allocate.h"

#include <ctype.h>
#include <stdarg.h>
#include <stdio.h>

static bool parse_choice(const char *option, const char *value, const char *choices, int *index,
                         struct error *error)
{
    *index = value ? word_place(word_of(value), choices) : 0;
    return *index >= 0 || fail(error, "%s %s is not known; use one of: %s", option,
                               quote_text(value).text, choices);
}

static bool parse_columns(const char *list, struct layout *layout, struct error *error)
{
    int *const roles[] = {&layout->op, &layout->address, &layout->address, &layout->size};
    struct fields names;

    layout->address = layout->op = layout->size = NO_COLUMN;
    split_fields(list, ',', &names);
    for (int column = 0; column < names.count; column++) {
        struct word name = names.at[column];
        int role = word_place(name, "op address page size");

        if (role < 0 && !word_is_in(name, "- _ skip"))
            return fail(error,
                        "--columns: %s is not op, address, page, size or - (to pass over a field)",
                        quote_word(name).text);
        if (role < 0)
            continue;
        if (*roles[role] != NO_COLUMN)
            return fail(error, "--columns: %s is one too many; write - for a field to pass over",
                        quote_word(name).text);
        *roles[role] = column;
        if (roles[role] == &layout->address && layout->unit != UNIT_PAGES)
            layout->unit = word_is_in(name, "page") ? UNIT_PAGES : UNIT_ADDRESSES;
    }
    return layout->address != NO_COLUMN ||
           fail(error, "--columns needs an address or a page, as in op,address");
}

/* A tracer's name stands for the options that would describe its output. */
static struct trace_options spell_out(struct trace_options options, enum format format)
{
    static const char *const columns[FORMAT_SCENARIO + 1] = {
        [FORMAT_LACKEY] = "op,address,size",
        [FORMAT_PIN] = "-,op,address",
        [FORMAT_DINERO] = "op,address",
    };

    if (columns[format] && !options.columns)
        options.columns = columns[format];
    if (columns[format] && (!options.radix || word_is_in(word_of(options.radix), "auto")))
        options.radix = "hex";
    return options;
}

bool layout_from_options(const struct trace_options *options, struct layout *layout,
                         struct error *error)
{
    static const unsigned radixes[] = {0, 16, 10, 10};
    int format, radix;

    if (!parse_choice("--format", options->format, TRACE_FORMATS, &format, error))
        return false;

    struct trace_options told = spell_out(*options, (enum format)format);

    if (!parse_choice("--radix", told.radix, TRACE_RADIXES, &radix, error))
        return false;
    *layout = (struct layout){
        .format = (enum format)format,
        .unit = format == FORMAT_PAGES       ? UNIT_PAGES
                : format == FORMAT_ADDRESSES ? UNIT_ADDRESSES
                                             : UNIT_UNKNOWN,
        .radix = radixes[radix],
        .skip_text = told.skip_text,
        .address = NO_COLUMN,
        .op = NO_COLUMN,
        .size = NO_COLUMN,
    };
    return (!told.columns || parse_columns(told.columns, layout, error)) &&
           (!told.ops || parse_op_codes(told.ops, &layout->codes, error));
}

void add_doubt(struct layout *layout, const char *format, ...)
{
    char *end = layout->doubt + strlen(layout->doubt);
    char *limit = layout->doubt + sizeof layout->doubt;
    va_list arguments;

    if (end > layout->doubt && limit - end > 2)
        end = stpcpy(end, "; ");
    va_start(arguments, format);
    vsnprintf(end, (size_t)(limit - end), format, arguments);
    va_end(arguments);
}

static const char *family_of(const struct layout *layout)
{
    if (layout->format == FORMAT_LACKEY)
        return "Valgrind lackey";
    if (layout->format == FORMAT_PIN)
        return "Pin";
    if (layout->format == FORMAT_DINERO)
        return "Dinero";
    return layout->header_line && layout->delimiter ? "CSV with a header" : "text";
}

char *describe_layout(const struct layout *layout)
{
    const char *radix = layout->radix == 16 ? "hexadecimal" : "decimal";
    const char *unit = layout->unit == UNIT_ADDRESSES ? "address" : "page number";
    char fields[MAX_FIELDS * sizeof "hexadecimal page number, "] = "", *end = fields;

    if (layout->unit == UNIT_LETTERS)
        return copy_text("a string of pages named by letters");
    if (layout->is_string)
        return format_text("a string of %s %s%ss", radix, unit,
                           layout->unit == UNIT_ADDRESSES ? "e" : "");
    for (int column = 0; column < layout->field_count; column++) {
        end = stpcpy(end, column ? ", " : "");
        if (column == layout->address)
            end += sprintf(end, "%s %s", radix, unit);
        else
            end = stpcpy(end, column == layout->op     ? "operation"
                              : column == layout->size ? "size"
                                                       : "unused");
    }
    return format_text("%s (%s)", family_of(layout), fields);
}

enum line_kind classify_line(const struct layout *layout, const char **line)
{
    const char *text = *line + strspn(*line, layout->delimiter == '\t' ? " " : " \t\f");

    *line = text;
    if (isalnum((unsigned char)*text))
        return LINE_CONTENT;
    if (*text == '#' && layout->hash_is_data && !isalpha((unsigned char)text[1])) {
        ++*line;
        return LINE_CONTENT;
    }
    if (!text[strspn(text, " \t\f,;|\"")] || starts_comment(text + (*text == '"')) ||
        *text == '%' || (*text == ';' && layout->delimiter != ';'))
        return LINE_EMPTY;
    /* Valgrind's ==12== and --12--, a code fence, or a rule across a table. */
    if ((strchr("=-*`", *text) && text[1] == *text) || strncmp(text, "/*", 2) == 0 ||
        !text[strspn(text, "-=+|:_ ")])
        return LINE_MESSAGE;
    return LINE_CONTENT;
}

static bool tells_of_an_event(const char *line)
{
    for (struct word word; next_field(&line, &word);) {
        word.length -= word.length > 1 && strchr(".!", word.text[word.length - 1]);
        if (word_is_in(word, "tracing tracer thread phase checkpoint signal switch begin started "
                             "starting stopped finished complete completed flushed flushing "
                             "attached detached exited exiting loaded loading"))
            return true;
    }
    return false;
}

bool reads_as_message(const char *line)
{
    const char *colon = strchr(line, ':'), *cursor = line;
    struct word first;

    if (*line && strchr("[(<>!*+", *line))
        return !isdigit((unsigned char)line[1]) || *line == '[';
    if (!next_field(&cursor, &first))
        return true; /* a rule, or a bracket on its own line */
    if (word_is_in(first, "total totals end eof done summary warning info note"))
        return true;
    if (isdigit((unsigned char)*line))
        return false;
    return (isalpha((unsigned char)*line) && colon &&
            (colon[1] == ' ' || colon[1] == '\t' || !colon[1])) ||
           tells_of_an_event(line);
}
