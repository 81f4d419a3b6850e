#include "sim/input/forms/table.h"

#include "model/base/allocate.h"
#include "sim/input/file/lines.h"
#include "sim/input/forms/labels.h"
#include "sim/input/forms/shapes.h"

#include <ctype.h>
#include <stdlib.h>

struct table_reader {
    struct record_reader reader;
    const struct layout *layout;
    struct lines *lines;
    struct shapes *shapes;
};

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
    if (record->op == OP_SKIP)
        return FLAW_NONE;

    struct word address = field_at(fields, layout->address);

    /* printf's %p writes a null pointer as (nil). */
    if (!word_value(address, layout->radix, &record->address) && !word_is_in(address, "nil"))
        return FLAW_ADDRESS;
    if (layout->size != NO_COLUMN &&
        (!word_value(field_at(fields, layout->size), 10, &record->size) ||
         record->size > MAX_RECORD_SIZE))
        return FLAW_SIZE;
    record->size = max_u64(record->size, 1);
    return has_stray_field(layout, fields) ? FLAW_EXTRA_FIELD : FLAW_NONE;
}

bool resembles_record(const struct layout *layout, const struct fields *fields)
{
    struct word address = field_at(fields, layout->address), op = field_at(fields, layout->op);
    const char *digit = address.text + (address.length > 1 && *address.text == '-');
    struct numeral numeral;
    bool valid = scan_numeral(address, &numeral);
    bool numeric =
        address.length > 0 && (isdigit((unsigned char)*digit) || (valid && address.length > 4));
    bool known_op = operation_of(op, &layout->codes) != OP_UNKNOWN;
    bool op_is_label = op.length > 2 && strchr(":]>", op.text[op.length]) && op.text[op.length];

    if (fields->count != layout->field_count)
        return known_op && op.length == 1 && (numeric || fields->count == 1);
    if (known_op)
        return numeric || (op.length == 1 && (layout->op == 0 || isalpha((unsigned char)*op.text)));
    return numeric && (op.length < 2 || (op.length == 2 && !isdigit((unsigned char)*op.text)) ||
                       (valid && (numeral.marked_hex || numeral.has_letters) && !op_is_label));
}

static bool fail_address(const struct table_reader *table, struct word word, struct error *error)
{
    const char *unit = table->layout->unit == UNIT_PAGES ? "page number" : "address";
    struct numeral numeral;

    if (!scan_numeral(word, &numeral))
        return lines_fail(table->lines, error, "%s is not a valid %s; correct or remove the line",
                          quote_word(word).text, unit);
    if (numeral.spreadsheet)
        return lines_fail(
            table->lines, error,
            "%s is not hexadecimal; if a spreadsheet changed it, export the column as text",
            quote_word(word).text);
    if (numeral.has_letters && !numeral.marked_hex && table->layout->radix == 10)
        return lines_fail(table->lines, error,
                          "%s is not a decimal %s; if the trace is hexadecimal, use --radix hex",
                          quote_word(word).text, unit);
    return lines_fail(table->lines, error,
                      "%s %s needs more than 64 bits; correct or remove the line", unit,
                      quote_word(word).text);
}

static bool fail_line(const struct table_reader *table, const char *line,
                      const struct fields *fields, enum flaw flaw, struct error *error)
{
    const struct layout *layout = table->layout;
    int column = flaw == FLAW_OP ? layout->op : flaw == FLAW_SIZE ? layout->size : layout->address;
    struct word word = field_at(fields, column);

    if (flaw == FLAW_EXTRA_FIELD)
        return lines_fail(
            table->lines, error,
            "%s has more fields than the other lines; give each reference its own line",
            quote_text(line).text);
    if (word.length == 0 &&
        (fields->count > 1 || isdigit((unsigned char)*line) || resembles_record(layout, fields)))
        return lines_fail(table->lines, error,
                          "%s has no %s in field %d; correct or remove the line",
                          quote_text(line).text,
                          flaw == FLAW_OP     ? "operation"
                          : flaw == FLAW_SIZE ? "size"
                                              : "address",
                          column + 1);
    if (!resembles_record(layout, fields))
        return lines_fail(table->lines, error,
                          "%s is not a reference; start the line with #, or use --skip-text",
                          quote_text(line).text);
    if (flaw == FLAW_OP)
        return lines_fail(
            table->lines, error,
            "%s is not an operation such as R or W; correct it, or give its meaning with --ops",
            quote_word(word).text);
    if (flaw == FLAW_SIZE)
        return lines_fail(
            table->lines, error,
            "%s is not a size of up to 1M bytes; correct it, or name the fields with --columns",
            quote_word(word).text);
    return fail_address(table, word, error);
}

static bool may_pass_over(const struct table_reader *table, const char *line,
                          const struct fields *fields)
{
    const struct layout *layout = table->layout;

    if (layout->skip_text)
        return true;
    if (layout->header_line && label_locates(label_of(field_at(fields, layout->address))))
        return true; /* the header again, where two files were joined */
    return !resembles_record(layout, fields) && (layout->program_output || reads_as_message(line));
}

/* False if the line holds no record, and also on an error. */
static bool read_line(struct table_reader *table, const char *line, struct record *record,
                      struct error *error)
{
    const struct layout *layout = table->layout;
    uint64_t number = lines_number(table->lines);
    const char *content = line;
    enum line_kind kind = classify_line(layout, &content);
    struct fields fields;

    if (kind == LINE_CONTENT && number >= layout->first_line) {
        split_fields(content, layout->delimiter, &fields);

        enum flaw flaw = parse_record(layout, &fields, record);

        if (flaw == FLAW_NONE && record->op != OP_SKIP) {
            shapes_learn(table->shapes, line, lines_ending(table->lines), &fields, record->op);
            return true;
        }
        if (flaw != FLAW_NONE && !may_pass_over(table, content, &fields))
            return fail_line(table, content, &fields, flaw, error);
    }
    if (kind != LINE_EMPTY && number != layout->header_line)
        count_other_line(&table->reader.others, number);
    return false;
}

static bool next(struct record_reader *reader, struct record *record, struct error *error)
{
    struct table_reader *table = CONTAINER_OF(reader, struct table_reader, reader);

    for (const char *line; !failed(error) && (line = lines_next(table->lines, error));) {
        reader->place = lines_number(table->lines);
        if (read_line(table, line, record, error))
            return true;
    }
    return false;
}

static size_t hurry(struct record_reader *reader, struct reference *batch, size_t room)
{
    struct table_reader *table = CONTAINER_OF(reader, struct table_reader, reader);
    const char *text = lines_unread(table->lines);
    size_t count = shapes_read(table->shapes, &text, batch, room);

    lines_skip(table->lines, text, count);
    return count;
}

static void close_reader(struct record_reader *reader)
{
    struct table_reader *table = CONTAINER_OF(reader, struct table_reader, reader);

    shapes_destroy(table->shapes);
    lines_close(table->lines);
    free(table);
}

struct record_reader *read_table(struct source *source, const struct layout *layout,
                                 const struct mmu_config *mmu, struct error *error)
{
    struct lines *lines = lines_from(source, error);

    if (!lines)
        return NULL;

    struct table_reader *table = allocate(1, sizeof *table);

    table->reader = (struct record_reader){
        .next = next, .hurry = hurry, .close = close_reader, .bytes = lines_bytes(lines)};
    table->layout = layout;
    table->lines = lines;
    table->shapes = shapes_create(layout, mmu);
    return &table->reader;
}
