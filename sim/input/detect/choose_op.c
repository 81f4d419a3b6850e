/* Finds the column of a table that tells reads from writes. */
#include "sim/input/detect/columns.h"

#define WRITE_FLAGS "0=r 1=w false=r true=w no=r yes=w n=r y=w f=r t=w"
#define READ_FLAGS  "0=w 1=r false=w true=r no=w yes=r n=w y=r f=w t=r"

static int count_free_numbers(const struct table *table)
{
    int count = 0;

    for (int column = 0; column < table->layout->field_count; column++)
        count += is_free_number(table, column) || label_locates(table->labels[column]);
    return count;
}

void choose_op_codes(struct table *table)
{
    struct layout *layout = table->layout;
    enum label label = table->labels[layout->op];

    if (layout->codes.count == 0)
        add_op_codes(label == LABEL_IS_WRITE  ? WRITE_FLAGS
                     : label == LABEL_IS_READ ? READ_FLAGS
                                              : DINERO_CODES,
                     &layout->codes, &(struct error){0});
}

static bool choose_flag(struct table *table)
{
    int writes = labelled(table, LABEL_IS_WRITE);
    int column = writes != NO_COLUMN ? writes : labelled(table, LABEL_IS_READ);

    if (column == NO_COLUMN || !mostly(table, table->columns[column].truths))
        return false;
    table->layout->op = column;
    choose_op_codes(table);
    return true;
}

static bool holds_digit_codes(const struct table *table, int column)
{
    const struct tally *tally = &table->columns[column];

    if (table->labels[column] == LABEL_OP)
        return mostly(table, tally->digit_codes);
    return !table->layout->header_line && is_free_number(table, column) &&
           count_free_numbers(table) > 1 && 10 * tally->digit_codes >= 9 * table->rows &&
           (column == 0 || map_get(&tally->values, 0));
}

/* Another column may pass for one, such as S for supervisor or D for data: R and W say most. */
static bool choose_words(struct table *table)
{
    unsigned best = 0;

    for (int column = 0; column < table->layout->field_count; column++) {
        const struct tally *tally = &table->columns[column];
        unsigned merit = tally->ops + tally->plain_ops + (table->labels[column] == LABEL_OP);

        if (mostly(table, tally->ops) && merit > best && table->labels[column] != LABEL_PROCESS) {
            best = merit;
            table->layout->op = column;
        }
    }
    return best > 0;
}

/* The first that varies, since a column of zeros may as well be a core or a process. */
static int column_of_digit_codes(const struct table *table)
{
    int first = NO_COLUMN;

    for (int column = 0; column < table->layout->field_count; column++) {
        if (!holds_digit_codes(table, column))
            continue;
        if (table->columns[column].values.count > 1 || table->labels[column] == LABEL_OP)
            return column;
        first = first == NO_COLUMN ? column : first;
    }
    return first;
}

void choose_op(struct table *table)
{
    struct layout *layout = table->layout;

    if (choose_flag(table) || choose_words(table))
        return;
    layout->op = column_of_digit_codes(table);
    if (layout->op == NO_COLUMN) {
        layout->op = labelled(table, LABEL_OP);
        return;
    }
    choose_op_codes(table);
    table->like_dinero = layout->op == 0 && table->usual.count == 2 && !layout->header_line;
    add_doubt(layout,
              "field %d was read as the operation, with 0 a read, 1 a write and 2 a fetch (for "
              "other meanings use --ops%s)",
              layout->op + 1,
              table->labels[layout->op] == LABEL_OP ? "" : "; if it is a process, use --columns");
}

/* A list may mark only its writes, or only some pages, as in "2w". A bare number at either end
 * proves nothing: it may be a count, or a line that was cut short. */
static bool marks_only_some(const struct table *table)
{
    const struct sample *sample = table->sample;
    size_t bare = 0, reads = 0;

    for (struct sample_line *line = sample->lines; line < sample->end; line++) {
        struct fields fields;
        struct numeral numeral;

        split_fields(line->text, table->layout->delimiter, &fields);
        bare += fields.count == 1 && scan_numeral(fields.at[0], &numeral) && line > sample->lines &&
                line + 1 < sample->end;
        reads += operation_of(field_at(&fields, 1), &table->layout->codes) == OP_READ;
    }
    return table->usual.glued || (bare > 0 && reads == 0);
}

/* Short codes, or words of which some are operations, are taken for them: the reader will refuse
 * the unknown ones by name. Other words may as well be symbols. */
static void weigh_unused_fields(struct table *table)
{
    struct layout *layout = table->layout;

    for (int column = 0; column < table->usual.count; column++) {
        const struct tally *tally = &table->columns[column];
        struct word word = table->usual.at[column];

        if (column == layout->address || column == layout->size || word.length == 0 ||
            table->labels[column] != LABEL_NONE || label_of(word) != LABEL_NONE)
            continue;
        if (tally->plain_ops || (mostly(table, tally->short_words) && tally->kinds.count > 1))
            layout->op = column;
        else if (!mostly(table, tally->numbers) || tally->highest < MAX_OP_CODES)
            add_doubt(layout,
                      "no field is a known operation, so every reference was read as a load (if "
                      "field %d, as in %s, is one, use --ops or --columns)",
                      column + 1, quote_word(word).text);
        return;
    }
}

void settle_missing_ops(struct table *table)
{
    struct layout *layout = table->layout;

    if (layout->field_count == 1) {
        layout->op = 1;
        layout->op_optional = true;
    } else if (layout->op == NO_COLUMN) {
        weigh_unused_fields(table);
    } else {
        layout->op_optional = layout->field_count == 2 && layout->op == 1 && marks_only_some(table);
    }
}
