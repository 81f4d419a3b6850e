/* Finds which lines of a table are its records, and surveys their columns. */
#include "sim/input/detect/columns.h"
#include "model/base/allocate.h"

#include <ctype.h>
#include <stdlib.h>

/* How much a line looks like a record and not like prose. One with a long number is not enough. */
enum merit { PROSE, HAS_LONG_NUMBER, HAS_HEX_NUMBER, ALL_NUMBERS, HAS_OPERATION };

static bool is_op(const struct layout *layout, struct word word)
{
    return operation_of(word, &layout->codes) != OP_UNKNOWN;
}

/* Equal for lines that have numbers and operations in the same places. */
static uint64_t pattern_of(const struct layout *layout, const char *line, enum merit *merit)
{
    struct fields fields;
    uint64_t pattern = 0;
    int numbers = 0, ops = 0, marked = 0, long_ones = 0, with_digit_first = 0;

    split_fields(line, layout->delimiter, &fields);
    for (int column = 0; column < fields.count; column++) {
        struct word word = fields.at[column];
        struct numeral numeral;
        bool op = is_op(layout, word), number = !op && scan_numeral(word, &numeral);

        ops += op;
        numbers += number;
        marked += number && numeral.marked_hex;
        long_ones += number && word.length >= 4;
        with_digit_first += number && isdigit((unsigned char)*word.text);
        pattern = 5 * pattern + (op ? 1 : number ? 2 : 3);
    }
    if (numbers > 0 && (ops > 0 || layout->header_line || layout->address != NO_COLUMN))
        *merit = ops > 0 ? HAS_OPERATION : HAS_HEX_NUMBER;
    else if (numbers > 0 && numbers == fields.count && (with_digit_first || long_ones == numbers))
        *merit = ALL_NUMBERS;
    else
        *merit = marked ? HAS_HEX_NUMBER : long_ones ? HAS_LONG_NUMBER : PROSE;
    return pattern;
}

static bool find_usual_line(struct table *table)
{
    const struct sample *sample = table->sample;
    unsigned *scores = allocate(sample->count, sizeof *scores), best = HAS_LONG_NUMBER;
    struct map seen = {0};

    for (struct sample_line *line = sample->lines; line < sample->end; line++) {
        enum merit merit;
        uint64_t pattern = pattern_of(table->layout, line->text, &merit);
        unsigned *score = map_get(&seen, pattern);

        line->is_record = merit != PROSE && line->number > table->layout->header_line;
        if (!line->is_record)
            continue;
        if (!score)
            map_put(&seen, pattern, score = &scores[line - sample->lines]);
        *score += merit;
        if (*score > best) {
            best = *score;
            table->usual_line = line->text;
        }
    }
    map_clear(&seen);
    free(scores);
    if (table->usual_line)
        split_fields(table->usual_line, table->layout->delimiter, &table->usual);
    return table->usual_line != NULL;
}

/* With no header, a word may name the field after it, as in "pc=0x400 addr=0x10". */
static void read_inline_labels(struct table *table)
{
    const struct fields *usual = &table->usual;

    for (int column = 1; column < usual->count; column++) {
        struct word name = usual->at[column - 1], value = usual->at[column];
        bool physical = label_of(field_at(usual, column - 2)) == LABEL_PHYSICAL_ADDRESS;
        enum label label =
            strcspn(name.text, "0123456789") < name.length ? LABEL_NONE : label_of(name);

        if (label != LABEL_NONE &&
            (word_is_in(value, "true false") ||
             (!is_op(table->layout, name) && !label_locates(label_of(value)))))
            table->labels[column] =
                label == LABEL_ADDRESS && physical ? LABEL_PHYSICAL_ADDRESS : label;
    }
}

/* A record has an operation where the usual line has one, or else as many fields. */
static bool is_like_usual(const struct table *table, const struct fields *fields)
{
    const struct layout *layout = table->layout;
    bool usual_has_op = false;

    for (int column = 0; column < table->usual.count; column++) {
        if (!is_op(layout, table->usual.at[column]))
            continue;
        if (is_op(layout, field_at(fields, column)))
            return true;
        usual_has_op = true;
    }
    return !usual_has_op && (fields->count == table->usual.count ||
                             (table->usual.count == 1 && is_op(layout, field_at(fields, 1))));
}

static void tally_records(struct table *table)
{
    struct layout *layout = table->layout;
    unsigned strays = 0;

    for (struct sample_line *line = table->sample->lines; line < table->sample->end; line++) {
        struct fields fields;

        split_fields(line->text, layout->delimiter, &fields);
        line->is_record &= layout->header_line || is_like_usual(table, &fields);
        table->rows += line->is_record;
        strays += !line->is_record && holds_address(line->text);
        for (int column = 0; line->is_record && column < fields.count; column++)
            tally_add(&table->columns[column], fields.at[column], &layout->codes);
    }
    /* So many are no tracer's messages, but records in a second form. */
    layout->strict = strays > 2 && 2 * strays > table->rows;
}

/* Where the user or a tool has named the columns, little is left to choose. */
static void choose_columns(struct table *table)
{
    struct layout *layout = table->layout;
    bool named = layout->address != NO_COLUMN;

    if (!named) {
        choose_op(table);
        choose_address(table);
    } else if (layout->op != NO_COLUMN && !layout->family) {
        choose_op_codes(table);
    }
    if (layout->address == NO_COLUMN)
        return;
    if (named ? layout->guess_size && layout->size == NO_COLUMN : layout->unit != UNIT_PAGES)
        choose_size(table);
    if (!named)
        settle_missing_ops(table);

    enum company company = layout->op == NO_COLUMN || layout->op_optional ? ALONE : WITH_OPS;

    decide_numbers(&table->columns[layout->address],
                   table->like_dinero ? WITH_DINERO_CODES : company, layout);
    if (!named)
        choose_process(table);
}

bool detect_columns(struct sample *sample, struct layout *layout, enum label *labels)
{
    struct table table = {.sample = sample, .layout = layout, .labels = labels};

    if (!find_usual_line(&table))
        return false;
    if (table.usual.count > layout->field_count && !layout->header_line)
        layout->field_count = table.usual.count;
    if (!layout->header_line)
        read_inline_labels(&table);
    tally_records(&table);
    choose_columns(&table);
    layout->separator = table.usual.at[0].text[table.usual.at[0].length];
    layout->has_processes |= layout->process != NO_COLUMN;
    for (int column = 0; column < MAX_FIELDS; column++)
        tally_clear(&table.columns[column]);
    return layout->address != NO_COLUMN;
}
