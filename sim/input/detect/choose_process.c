/* Only a label makes a column the process. Of any other that could be one, the user is told. */
#include "sim/input/detect/columns.h"

#define FEW_PROCESSES 16U
#define LONGEST_ID    7U

/* Ids are short, and come again. In the first lines of a long file there may be only one. */
static bool may_be_process(const struct table *table, int column)
{
    const struct layout *layout = table->layout;
    const struct tally *tally = &table->columns[column];
    size_t kinds = tally->kinds.count;
    enum label label = table->labels[column], own = label_of(field_at(&table->usual, column));

    if (column == layout->op || column == layout->address || mostly(table, tally->ops) ||
        (label != LABEL_MAYBE_PROCESS && (label != LABEL_NONE || layout->header_line)) ||
        own == LABEL_OTHER || tally->marked || tally->characters > LONGEST_ID * tally->numbers)
        return false;
    if (column == layout->size)
        return kinds == 2 && tally->highest == 2;
    if (kinds < 2)
        return !table->sample->is_whole && tally->numbers > 0;
    if (kinds == table->rows && kinds > 3 && tally->numbers && !tally->falls)
        return false; /* a clock */
    return kinds <= FEW_PROCESSES ||
           (4 * kinds <= table->rows && (tally->falls || !tally->numbers));
}

void choose_process(struct table *table)
{
    struct layout *layout = table->layout;
    int column = labelled(table, LABEL_PROCESS);

    if (column != layout->op && column != layout->address)
        layout->process = column;
    if (layout->process != NO_COLUMN || layout->has_processes)
        return;
    for (column = 0; column < layout->field_count && !may_be_process(table, column);)
        column++;
    if (column < layout->field_count)
        doubt_process(layout, column, table->address_is_sure);
}
