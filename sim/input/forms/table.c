#include "sim/input/forms/table.h"

#include "model/base/allocate.h"
#include "model/base/map.h"
#include "sim/input/file/lines.h"
#include "sim/input/forms/messages.h"
#include "sim/input/forms/process_lines.h"
#include "sim/input/forms/row.h"
#include "sim/input/forms/shapes.h"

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
        fail_line(layout, table->lines, content, &fields, flaw, error);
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
