/* A course form whose every record starts like a comment: 0 for a load or 1 for a store, the
 * address, and the instructions since the last access.
 *
 *     # 0 7fffed80 1
 */
#include "sim/input/tools/tool.h"

static enum verdict read_line(struct log *log, const char *line)
{
    uint64_t code, address, instructions;

    if (!take(&line, "#") || !take_decimal(&line, &code))
        return FOREIGN;
    if (code > 2 || !(take_hex(&line, &address) || take_bare_hex(&line, &address)))
        return DAMAGED;
    take_decimal(&line, &instructions);
    *(unsigned *)log->state += 1;
    return at_end(line) ? RECORD : DAMAGED;
}

static bool is_confirmed(const void *state)
{
    return *(const unsigned *)state > 2;
}

const struct tool hashed_lines_tool = {
    .title = "text",
    .read_line = read_line,
    .state_size = sizeof(unsigned),
    .is_confirmed = is_confirmed,
    .reads_comments = true,
    .table = {.columns = "op,address", .ops = DINERO_CODES, .radix = 16},
};
