/* What is known about the columns of a table while their roles are being chosen. */
#pragma once

#include "sim/input/detect/detect.h"
#include "sim/input/detect/tally.h"

struct table {
    const struct sample *sample;
    struct layout *layout;
    enum label *labels;
    const char *usual_line;
    struct fields usual; /* of a line with the commonest pattern of numbers, operations and words */
    unsigned rows;       /* lines that are records */
    bool like_dinero;    /* a digit for the operation, and then only the address */
    bool address_is_sure;
    struct tally columns[MAX_FIELDS];
};

/* These set a column in the layout, or leave it as NO_COLUMN. In this order: */
void choose_op(struct table *table);
void choose_address(struct table *table);
void choose_size(struct table *table);
void settle_missing_ops(struct table *table);
void choose_process(struct table *table);

/* For an operation column that the user has named: what digits in it mean. */
void choose_op_codes(struct table *table);

static inline bool mostly(const struct table *table, unsigned count)
{
    return 2 * count > table->rows;
}

static inline int labelled(const struct table *table, enum label label)
{
    for (int column = 0; column < table->layout->field_count; column++) {
        if (table->labels[column] == label)
            return column;
    }
    return NO_COLUMN;
}

/* A column that has not been accounted for, and holds numbers. */
static inline bool is_free_number(const struct table *table, int column)
{
    return column < table->layout->field_count && column != table->layout->op &&
           table->labels[column] == LABEL_NONE && mostly(table, table->columns[column].numbers);
}
