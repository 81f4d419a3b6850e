/* Pin's pinatrace: the instruction pointer, which is no reference, then the access. One of its
 * two versions adds the size and the value.
 *
 *     0x7f85d3b852d3: W 0x7fffc7177908
 */
#include "sim/input/forms/fields.h"
#include "sim/input/tools/tool.h"

static enum verdict read_line(struct log *log, const char *line)
{
    struct word op, address;
    uint64_t value;

    (void)log;
    if (!take_hex(&line, &value) || *line != ':' || !next_field(&line, &op) ||
        operation_of(op, &(struct op_codes){0}) == OP_UNKNOWN)
        return FOREIGN;
    return next_field(&line, &address) && (take(&address.text, "0x") || word_is_in(address, "nil"))
               ? RECORD
               : DAMAGED;
}

const struct tool pin_tool = {
    .format = "pin",
    .title = "Pin",
    .read_line = read_line,
    .table = {"-,op,address", .radix = 16, .may_have_size = true},
};
