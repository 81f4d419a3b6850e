/* Finds the columns of a table that hold the address and the size. */
#include "sim/input/detect/columns.h"

#define MAX_USUAL_SIZE 512U

enum { MERIT_NUMBER = 1, MERIT_NO_COUNTER = 1, MERIT_LETTER = 1, MERIT_LONG = 2, MERIT_HEX = 4 };

static int address_merit(const struct table *table, int column)
{
    const struct tally *tally = &table->columns[column];
    bool is_long = tally->characters >= 3 * tally->numbers;
    bool hex = tally->marked || tally->lettered || tally->padded;

    /* Under a header with no address, a pc or a target is all that the trace can mean. */
    if (!is_free_number(table, column))
        return table->layout->header_line && table->labels[column] == LABEL_OTHER && hex;
    /* A lone A or D is more often a process or a kind of access than a hexadecimal digit. */
    if (tally->lettered && tally->characters == tally->numbers)
        return MERIT_NUMBER + MERIT_NO_COUNTER + MERIT_LETTER;
    return MERIT_NUMBER + (hex ? MERIT_HEX : 0) + (is_long ? MERIT_LONG : 0) +
           (hex || tally->falls > 0 ? MERIT_NO_COUNTER : 0);
}

/* Of equals, tracers put the address just after the operation, or else just before it. */
static int best_column(const struct table *table, int except)
{
    int best = NO_COLUMN, best_merit = 0;

    for (int column = 0; column < table->layout->field_count; column++) {
        int merit = column == except ? 0 : address_merit(table, column);

        if (merit > best_merit || (merit > 0 && merit == best_merit && best < table->layout->op)) {
            best = column;
            best_merit = merit;
        }
    }
    return best;
}

static bool choose_labelled_address(struct table *table)
{
    struct layout *layout = table->layout;

    for (enum label label = LABEL_ADDRESS; label_locates(label); label--) {
        layout->address = labelled(table, label);
        if (layout->address == NO_COLUMN ||
            (!layout->header_line && !mostly(table, table->columns[layout->address].numbers)))
            continue;
        if (layout->unit == UNIT_UNKNOWN)
            layout->unit =
                label == LABEL_PAGE || label == LABEL_BLOCK ? UNIT_PAGES : UNIT_ADDRESSES;
        if (label == LABEL_BLOCK && layout->unit == UNIT_PAGES)
            add_doubt(layout, "each block was read as one page (if not, use --columns)");
        return true;
    }
    layout->address = NO_COLUMN;
    return false;
}

void choose_address(struct table *table)
{
    struct layout *layout = table->layout;

    table->address_is_sure = true;
    if (choose_labelled_address(table))
        return;
    layout->address = best_column(table, NO_COLUMN);

    int rival = best_column(table, layout->address);

    if (rival == NO_COLUMN)
        return;

    int merit = address_merit(table, layout->address), rival_merit = address_merit(table, rival);

    table->address_is_sure = rival_merit < merit;
    if (rival_merit == merit || layout->header_line ||
        (rival_merit == MERIT_NUMBER + MERIT_NO_COUNTER + MERIT_LONG && layout->op != NO_COLUMN &&
         rival == layout->op + 1 && layout->address > rival))
        add_doubt(
            layout,
            "field %d was read as the address, not field %d (if that is wrong, use --columns)",
            layout->address + 1, rival + 1);
}

/* An unnamed number is a size only if it behaves like one. In "l 0x1fffff58 4", a form that many
 * courses share, it counts instructions or names a process. */
void choose_size(struct table *table)
{
    struct layout *layout = table->layout;
    int column = (layout->address > layout->op ? layout->address : layout->op) + 1;
    unsigned loads_and_stores = 0, sizes = 0;

    layout->size = labelled(table, LABEL_SIZE);
    if (layout->size != NO_COLUMN && table->columns[layout->size].numbers == 0)
        layout->size = NO_COLUMN;
    if (layout->size != NO_COLUMN || layout->header_line || !is_free_number(table, column))
        return;
    for (struct sample_line *line = table->sample->lines; line < table->sample->end; line++) {
        struct fields fields;
        uint64_t size = 0;

        split_fields(line->is_record ? line->text : "", layout->delimiter, &fields);

        struct word op = field_at(&fields, layout->op);

        word_value(field_at(&fields, column), 10, &size);
        loads_and_stores += word_is_in(op, "l s");
        sizes += size > 0 && size <= MAX_USUAL_SIZE &&
                 ((size & (size - 1)) == 0 || operation_of(op, &layout->codes) == OP_FETCH);
    }
    if (10 * sizes >= 9 * table->rows &&
        (loads_and_stores < table->rows || !table->columns[layout->address].marked))
        layout->size = column;
}
