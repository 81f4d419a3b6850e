/* valgrind --tool=lackey --trace-mem=yes. SB lines come from --trace-superblocks=yes.
 *
 *     SB 04000100
 *     I  04000100,3
 *      S 1ffefff568,8
 */
#include "sim/input/forms/fields.h"
#include "sim/input/tools/tool.h"

#include <ctype.h>

#define LARGEST_ACCESS 512U

static enum verdict read_line(struct log *log, const char *line)
{
    struct word op, address, size;
    uint64_t value;

    log->has_banner |= take_tagged(&(const char *){line}, "==", &value);
    if (*line == '=' || take(&line, "SB "))
        return NOTICE;
    if (!next_field(&line, &op) || !word_is_in(op, "I L S M"))
        return FOREIGN;
    if (!next_field(&line, &address) || !word_value(address, 16, &value) ||
        !next_field(&line, &size) || !word_value(size, 10, &value) || !at_end(line) ||
        value - 1 >= LARGEST_ACCESS)
        return DAMAGED;

    bool has_comma = address.text[address.length] == ',' && op.text[1] != ',';
    bool is_size = *op.text == 'I' || (value & (value - 1)) == 0;

    /* A spreadsheet may have changed the separators, but "l 0x1fffff58 4" is another form. */
    return has_comma || (isupper((unsigned char)*op.text) && is_size && !take(&address.text, "0x"))
               ? RECORD
               : DAMAGED;
}

const struct tool lackey_tool = {
    .format = "lackey",
    .title = "Valgrind lackey",
    .read_line = read_line,
    .table = {.columns = "op,address,size", .ops = "sb=skip", .radix = 16},
};
