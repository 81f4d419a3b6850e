#include "sim/input/forms/row.h"

#include "sim/input/forms/labels.h"
#include "sim/input/forms/messages.h"

#include <ctype.h>

static enum operation parse_operation(const struct layout *layout, const struct fields *fields)
{
    struct word word = field_at(fields, layout->op);

    if (layout->op == NO_COLUMN || (layout->op_optional && word.length == 0))
        return OP_READ;
    return operation_of(word, &layout->codes);
}

/* Further fields are passed over, unless they may be further references. */
static bool has_stray_field(const struct layout *layout, const struct fields *fields)
{
    int usual = layout->op < layout->field_count ? layout->field_count : layout->op + 1;

    if (layout->op == NO_COLUMN)
        return fields->count > usual && !layout->header_line;
    for (int column = usual; column < fields->count; column++) {
        if (word_is_in(fields->at[column], "r w l s"))
            return true;
    }
    return false;
}

enum flaw parse_record(const struct layout *layout, const struct fields *fields,
                       struct record *record)
{
    *record = (struct record){.size = 1, .op = parse_operation(layout, fields)};
    if (record->op == OP_UNKNOWN)
        return FLAW_OP;
    if (record->op >= OP_SKIP)
        return FLAW_NONE;

    struct word address = field_at(fields, layout->address);

    /* printf's %p writes a null pointer as (nil). */
    if (!word_value(address, layout->radix, &record->address) && !word_is_in(address, "nil"))
        return FLAW_ADDRESS;
    if (layout->size != NO_COLUMN &&
        (!word_value(field_at(fields, layout->size), 10, &record->size) ||
         record->size > MAX_RECORD_SIZE))
        return FLAW_SIZE;
    if (layout->process != NO_COLUMN && field_at(fields, layout->process).length == 0)
        return FLAW_PROCESS;
    record->size = max_u64(record->size, 1);
    return has_stray_field(layout, fields) ? FLAW_EXTRA_FIELD : FLAW_NONE;
}

/* A line that is punctuated as the records are has an operation, though it may be an unknown one.
 * Above the first record, "Frames: 3" is still a title. */
static bool has_op_in_place(const struct layout *layout, const struct fields *fields)
{
    struct word first = field_at(fields, 0);

    if (field_at(fields, layout->op).length == 0 || opens_a_message(first))
        return false;
    return layout->header_line ||
           (fields->count == layout->field_count && first.text[first.length] == layout->separator &&
            layout->separator && strchr(layout->first_line ? ",;|:" : ",;|", layout->separator));
}

bool resembles_record(const struct layout *layout, const char *line, const struct fields *fields)
{
    struct word address = field_at(fields, layout->address), op = field_at(fields, layout->op);
    const char *digit = address.text + (address.length > 1 && *address.text == '-');
    struct numeral numeral;
    bool valid = scan_numeral(address, &numeral);
    bool numeric =
        address.length > 0 && (isdigit((unsigned char)*digit) || (valid && address.length > 4));
    bool known_op = operation_of(op, &layout->codes) != OP_UNKNOWN;
    bool op_is_label = op.length > 2 && strchr(":]>", op.text[op.length]) && op.text[op.length];

    if (!layout->program_output &&
        (looks_like_record(line) || (layout->strict && holds_address(line))))
        return true;
    if (numeric && valid && has_op_in_place(layout, fields))
        return true;
    if (fields->count != layout->field_count)
        return known_op && op.length == 1 && (numeric || fields->count == 1);
    if (known_op)
        return numeric || (op.length == 1 && (layout->op == 0 || isalpha((unsigned char)*op.text)));
    return numeric && (op.length < 2 || (op.length == 2 && !isdigit((unsigned char)*op.text)) ||
                       (valid && (numeral.marked_hex || numeral.has_letters) && !op_is_label));
}

static bool fail_address(const struct layout *layout, const struct lines *lines, struct word word,
                         struct error *error)
{
    const char *unit = layout->unit == UNIT_PAGES ? "page number" : "address";
    struct numeral numeral;

    if (!scan_numeral(word, &numeral))
        return lines_fail(lines, error, "%s is not a valid %s; correct or remove the line",
                          quote_word(word).text, unit);
    if (numeral.spreadsheet)
        return lines_fail(
            lines, error,
            "%s is not hexadecimal; if a spreadsheet changed it, export the column as text",
            quote_word(word).text);
    if (numeral.has_letters && !numeral.marked_hex && layout->radix == 10)
        return lines_fail(lines, error,
                          "%s is not a decimal %s; if the trace is hexadecimal, use --radix hex",
                          quote_word(word).text, unit);
    return lines_fail(lines, error, "%s %s needs more than 64 bits; correct or remove the line",
                      unit, quote_word(word).text);
}

bool fail_line(const struct layout *layout, const struct lines *lines, const char *line,
               const struct fields *fields, enum flaw flaw, struct error *error)
{
    const struct {
        const char *name;
        int column;
    } parts[] = {
        [FLAW_OP] = {"operation", layout->op},
        [FLAW_ADDRESS] = {"address", layout->address},
        [FLAW_SIZE] = {"size", layout->size},
        [FLAW_PROCESS] = {"process", layout->process},
    };

    if (flaw == FLAW_EXTRA_FIELD)
        return lines_fail(lines, error,
                          "%s has more fields than the other lines; give each reference its own "
                          "line, or name the form with --format or --columns",
                          quote_text(line).text);

    struct word word = field_at(fields, parts[flaw].column);
    bool resembles = resembles_record(layout, line, fields);

    if (word.length == 0 && (fields->count > 1 || isdigit((unsigned char)*line) || resembles))
        return lines_fail(lines, error, "%s has no %s in field %d; correct or remove the line",
                          quote_text(line).text, parts[flaw].name, parts[flaw].column + 1);
    if (!resembles)
        return lines_fail(lines, error,
                          "%s is not a reference; start the line with #, or use --skip-text",
                          quote_text(line).text);
    if (fields->count != layout->field_count && !layout->header_line && holds_address(line) &&
        flaw == FLAW_OP)
        return lines_fail(lines, error,
                          "%s may be a reference, but is not laid out like the others; correct it, "
                          "start it with #, or use --skip-text",
                          quote_text(line).text);
    if (flaw == FLAW_OP)
        return lines_fail(
            lines, error,
            "%s is not an operation such as R or W; correct it, or give its meaning with --ops%s",
            quote_word(word).text,
            word.length == 1 && !layout->header_line && !layout->has_processes
                ? " (if it names or switches a process, see --columns and --ops c=switch)"
                : "");
    if (flaw == FLAW_SIZE)
        return lines_fail(
            lines, error,
            "%s is not a size of up to 1M bytes; correct it, or name the fields with --columns",
            quote_word(word).text);
    return fail_address(layout, lines, word, error);
}

static bool is_header_again(const struct layout *layout, const struct fields *fields)
{
    return layout->header_line && label_locates(label_of(field_at(fields, layout->address)));
}

bool may_pass_over(const struct layout *layout, const char *line, const struct fields *fields)
{
    return layout->skip_text || is_header_again(layout, fields) ||
           (!resembles_record(layout, line, fields) &&
            (layout->program_output || reads_as_message(line)));
}
