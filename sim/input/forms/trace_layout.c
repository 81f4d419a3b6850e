#include "sim/input/forms/trace_layout.h"

#include "model/base/allocate.h"

#include <stdarg.h>
#include <stdio.h>

static bool parse_choice(const char *option, const char *value, const char *choices, int *index,
                         struct error *error)
{
    *index = value ? word_place(word_of(value), choices) : 0;
    return *index >= 0 || fail(error, "%s %s is not known; use one of: %s", option,
                               quote_text(value).text, choices);
}

bool parse_columns(const char *list, struct layout *layout, struct error *error)
{
    int *const roles[] = {&layout->op,   &layout->address, &layout->address,
                          &layout->size, &layout->process, &layout->process};
    struct fields names;

    split_fields(list, ',', &names);
    for (int column = 0; column < names.count; column++) {
        struct word name = names.at[column];
        int role = word_place(name, "op address page size process pid");

        if (role < 0 && !word_is_in(name, "- _ skip"))
            return fail(error,
                        "--columns: %s is not op, address, page, size, process or - (to pass over "
                        "a field)",
                        quote_word(name).text);
        if (role < 0)
            continue;
        if (*roles[role] != NO_COLUMN)
            return fail(error, "--columns: %s is one too many; write - for a field to pass over",
                        quote_word(name).text);
        *roles[role] = column;
        if (column >= layout->field_count)
            layout->field_count = column + 1;
        if (roles[role] == &layout->address && layout->unit != UNIT_PAGES)
            layout->unit = word_is_in(name, "page") ? UNIT_PAGES : UNIT_ADDRESSES;
    }
    return layout->address != NO_COLUMN ||
           fail(error, "--columns needs an address or a page, as in op,address");
}

bool layout_from_options(const struct trace_options *options, struct layout *layout,
                         struct error *error)
{
    static const unsigned radixes[] = {0, 16, 10};
    int format, radix;

    if (!parse_choice("--format", options->format, TRACE_FORMATS, &format, error) ||
        !parse_choice("--radix", options->radix, TRACE_RADIXES, &radix, error))
        return false;
    *layout = (struct layout){
        .format = format < FORMAT_TOOL ? (enum format)format : FORMAT_TOOL,
        .tool_name = format < FORMAT_TOOL ? NULL : options->format,
        .unit = format == FORMAT_PAGES       ? UNIT_PAGES
                : format == FORMAT_ADDRESSES ? UNIT_ADDRESSES
                                             : UNIT_UNKNOWN,
        .radix = radixes[radix],
        .skip_text = options->skip_text,
        .address = NO_COLUMN,
        .op = NO_COLUMN,
        .size = NO_COLUMN,
        .process = NO_COLUMN,
    };
    if (options->ops && !add_op_codes(options->ops, &layout->codes, error))
        return false;
    for (size_t i = 0; i < layout->codes.count; i++)
        layout->has_processes |= layout->codes.meaning[i] == OP_SWITCH;
    return !options->columns || parse_columns(options->columns, layout, error);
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

static const char *role_of(const struct layout *layout, int column, const char *none)
{
    return column == layout->op        ? "operation"
           : column == layout->size    ? "size"
           : column == layout->process ? "process"
                                       : none;
}

void doubt_process(struct layout *layout, int process, bool address_is_sure)
{
    const char *address = layout->unit == UNIT_PAGES ? "page" : "address";
    char list[MAX_FIELDS * sizeof "address,"] = "", *end = list;

    for (int column = 0; column < layout->field_count; column++)
        end += sprintf(end, "%s%s", column ? "," : "",
                       column == process           ? "process"
                       : column == layout->op      ? "op"
                       : column == layout->address ? address
                                                   : role_of(layout, column, "-"));
    if (address_is_sure)
        add_doubt(layout,
                  "field %d may be a process, but the trace was read as one process (if it is, "
                  "use --columns %s)",
                  process + 1, list);
    else
        add_doubt(layout, "a field may be a process, but the trace was read as one process (if "
                          "one is, use --columns, as in process,page)");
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
            end = stpcpy(end, role_of(layout, column, "unused"));
    }
    return format_text("%s (%s)%s",
                       layout->family                             ? layout->family
                       : layout->header_line && layout->delimiter ? "CSV with a header"
                                                                  : "text",
                       fields,
                       layout->has_processes && layout->process == NO_COLUMN
                           ? " with lines that switch process"
                           : "");
}
