#include "sim/input/forms/table.h"

#include "model/base/allocate.h"
#include "model/base/map.h"
#include "sim/input/file/lines.h"
#include "sim/input/forms/labels.h"
#include "sim/input/forms/messages.h"
#include "sim/input/forms/process_lines.h"
#include "sim/input/forms/shapes.h"

#include <ctype.h>
#include <stdlib.h>

struct table_reader {
    struct record_reader reader;
    const struct layout *layout;
    struct lines *lines;
    struct mmu_config mmu;
    /* A line's shape includes its process, so each process has shapes of its own. */
    struct map shapes_by_process;
    struct shapes *shapes;       /* the latest record's; NULL after a line about a process */
    struct process_name named;   /* by the latest start or exit */
    struct process_name current; /* by the latest switch or access */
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

/* Where the file sets its operations apart, a line that does so too has one, though it is unknown.
 */
static bool has_op_in_place(const struct layout *layout, const struct fields *fields)
{
    struct word op = field_at(fields, layout->op);

    return layout->first_line && op.length > 0 && !opens_a_message(fields->at[0]) &&
           (layout->header_line || (layout->op_has_colon && op.text[op.length] == ':'));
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
    if (numeric && has_op_in_place(layout, fields))
        return true;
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
        return lines_fail(table->lines, error,
                          "%s has more fields than the other lines; give each reference its own "
                          "line, or name the form with --format or --columns",
                          quote_text(line).text);

    struct word word = field_at(fields, parts[flaw].column);
    bool resembles = resembles_record(layout, line, fields);

    if (word.length == 0 && (fields->count > 1 || isdigit((unsigned char)*line) || resembles))
        return lines_fail(table->lines, error,
                          "%s has no %s in field %d; correct or remove the line",
                          quote_text(line).text, parts[flaw].name, parts[flaw].column + 1);
    if (!resembles)
        return lines_fail(table->lines, error,
                          "%s is not a reference; start the line with #, or use --skip-text",
                          quote_text(line).text);
    if (fields->count != layout->field_count && !layout->header_line && holds_address(line) &&
        flaw == FLAW_OP)
        return lines_fail(table->lines, error,
                          "%s may be a reference, but is not laid out like the others; correct it, "
                          "start it with #, or use --skip-text",
                          quote_text(line).text);
    if (flaw == FLAW_OP)
        return lines_fail(
            table->lines, error,
            "%s is not an operation such as R or W; correct it, or give its meaning with --ops%s",
            quote_word(word).text,
            word.length == 1 && !layout->header_line && !layout->has_processes
                ? " (if it names or switches a process, see --columns and --ops c=switch)"
                : "");
    if (flaw == FLAW_SIZE)
        return lines_fail(
            table->lines, error,
            "%s is not a size of up to 1M bytes; correct it, or name the fields with --columns",
            quote_word(word).text);
    return fail_address(table, word, error);
}

static bool is_header_again(const struct layout *layout, const struct fields *fields)
{
    return layout->header_line && label_locates(label_of(field_at(fields, layout->address)));
}

static bool may_pass_over(const struct layout *layout, const char *line,
                          const struct fields *fields)
{
    return layout->skip_text || is_header_again(layout, fields) ||
           (!resembles_record(layout, line, fields) &&
            (layout->program_output || reads_as_message(line)));
}

static void give_to(struct table_reader *table, const struct process_name *name,
                    struct record *record)
{
    record->process = name->id;
    table->reader.process_name = name->text;
}

enum outcome { GIVES_RECORD, IS_UNDERSTOOD, IS_OTHER /* or an error */ };

static enum outcome take_process_line(struct table_reader *table, enum operation event,
                                      struct word process, struct record *record)
{
    table->shapes = NULL;
    name_process(event == OP_SWITCH ? &table->current : &table->named, process);
    *record = (struct record){.op = event};
    give_to(table, &table->named, record);
    return event == OP_SWITCH ? IS_UNDERSTOOD : GIVES_RECORD;
}

static void take_access(struct table_reader *table, const char *line, const struct fields *fields,
                        struct record *record)
{
    const struct layout *layout = table->layout;

    if (layout->process != NO_COLUMN)
        name_process(&table->current, fields->at[layout->process]);
    give_to(table, &table->current, record);
    table->shapes = map_get(&table->shapes_by_process, record->process);
    if (!table->shapes) {
        table->shapes = shapes_create(layout, &table->mmu);
        map_put(&table->shapes_by_process, record->process, table->shapes);
    }
    shapes_learn(table->shapes, line, lines_ending(table->lines), fields, record->op);
}

/* A switch that is passed over would merge two address spaces. */
static bool check_no_switch(struct table_reader *table, const char *line, struct error *error)
{
    struct word process;

    if (table->layout->program_output || process_line_in(line, &process) != OP_SWITCH)
        return true;
    if (!table->layout->skip_text)
        return lines_fail(table->lines, error,
                          "%s switches process, but no line near the start did; put a line such "
                          "as 'switch 0' first, or use --skip-text",
                          quote_text(line).text);
    add_remark(&table->reader.notes.remarks, "a line that switches process was passed over");
    return true;
}

static enum outcome read_content(struct table_reader *table, const char *line, const char *content,
                                 struct record *record, struct error *error)
{
    const struct layout *layout = table->layout;
    struct fields fields;
    struct word process;
    enum operation event = layout->has_processes ? process_line_in(content, &process) : OP_UNKNOWN;

    if (event != OP_UNKNOWN)
        return take_process_line(table, event, process, record);
    split_fields(content, layout->delimiter, &fields);

    enum flaw flaw = parse_record(layout, &fields, record);

    if (flaw == FLAW_NONE && record->op > OP_SKIP && layout->has_processes) {
        process =
            field_at(&fields, layout->process == NO_COLUMN ? layout->address : layout->process);
        if (process.length > 0)
            return take_process_line(table, record->op, process, record);
        flaw = layout->process == NO_COLUMN ? FLAW_ADDRESS : FLAW_PROCESS;
    }
    if (lines_number(table->lines) < layout->first_line)
        return IS_OTHER;
    if (flaw == FLAW_NONE && record->op < OP_SKIP) {
        take_access(table, line, &fields, record);
        return GIVES_RECORD;
    }
    if (flaw != FLAW_NONE && check_no_switch(table, content, error) &&
        !may_pass_over(layout, content, &fields))
        fail_line(table, content, &fields, flaw, error);
    return IS_OTHER;
}

/* False if the line holds no record, and also on an error. */
static bool read_line(struct table_reader *table, const char *line, struct record *record,
                      struct error *error)
{
    uint64_t number = lines_number(table->lines);
    const char *content = line;
    enum line_kind kind = classify_line(table->layout, &content);

    if (kind == LINE_EMPTY || number == table->layout->header_line)
        return false;

    enum outcome outcome =
        kind == LINE_CONTENT ? read_content(table, line, content, record, error) : IS_OTHER;

    if (outcome == IS_OTHER)
        count_other_line(&table->reader.notes.others, number);
    return outcome == GIVES_RECORD;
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
    size_t count = table->shapes ? shapes_read(table->shapes, &text, batch, room) : 0;

    lines_skip(table->lines, text, count);
    return count;
}

static void close_reader(struct record_reader *reader)
{
    struct table_reader *table = CONTAINER_OF(reader, struct table_reader, reader);

    MAP_FOREACH (slot, &table->shapes_by_process)
        shapes_destroy(slot->value);
    map_clear(&table->shapes_by_process);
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
    table->mmu = *mmu;
    lines_join_quoted(lines);
    return &table->reader;
}
