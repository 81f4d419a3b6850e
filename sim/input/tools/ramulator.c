/* Ramulator's traces. One of a processor counts the other instructions, and then gives the address
 * of a read, and perhaps of a write-back:
 *
 *     12 8409088 8392704
 *
 * One with caches to simulate has R or W in place of the write-back. One of a memory has only an
 * access: "0x12345680 R", or in Ramulator 2 "LD 0x12345680". */
#include "sim/input/tools/tool.h"

#define CACHE_LINE 64U
/* A count is far below an address. */
#define LOWEST_ADDRESS 4096U
#define COUNT_RATIO    16U
/* With no write-back, only many aligned addresses and varied counts tell this form from others. */
#define MANY_LINES  32U
#define LARGE_COUNT 10U

struct ramulator {
    unsigned lines, write_backs, unlike, unaligned, changes;
    uint64_t last_count, most_count;
};

static bool take_address(struct ramulator *seen, const char **at, uint64_t *address)
{
    if (!take_decimal(at, address) && !take_hex(at, address))
        return false;
    seen->unlike += *address < LOWEST_ADDRESS || *address / COUNT_RATIO < seen->last_count;
    seen->unaligned += *address % CACHE_LINE != 0;
    return true;
}

/* Such lines are read rightly without this grammar, so they never confirm it. */
static enum verdict read_access(struct log *log, const char *line)
{
    struct ramulator *seen = log->state;
    bool is_store = take(&line, "ST "), is_named = is_store || take(&line, "LD ");
    uint64_t address;

    if (!take_hex(&line, &address) &&
        !(is_named ? take_decimal(&line, &address) : take_bare_hex(&line, &address)))
        return is_named ? DAMAGED : FOREIGN;
    seen->unlike++;
    if (!is_named && !take(&line, "R"))
        is_store = take(&line, "W");
    emit(log, is_store ? OP_WRITE : OP_READ, address);
    return at_end(line) ? RECORD : DAMAGED;
}

static enum verdict read_line(struct log *log, const char *line)
{
    struct ramulator *seen = log->state;
    const char *rest = line;
    uint64_t count, address;

    if (!take_decimal(&rest, &count) || !strspn(skip_blanks(rest), "0123456789"))
        return read_access(log, line);
    seen->lines++;
    seen->changes += count != seen->last_count;
    seen->last_count = count;
    seen->most_count = max_u64(seen->most_count, count);
    seen->unlike += strpbrk(rest, "xXrRwW") != NULL;
    if (!take_address(seen, &rest, &address))
        return DAMAGED;
    emit(log, !take(&rest, "R") && take(&rest, "W") ? OP_WRITE : OP_READ, address);
    if (take_address(seen, &rest, &address)) {
        seen->write_backs++;
        emit(log, OP_WRITE, address);
    }
    return at_end(rest) ? RECORD : DAMAGED;
}

static bool is_confirmed(const void *state)
{
    const struct ramulator *seen = state;

    if (10 * seen->unlike > seen->lines)
        return false;
    if (seen->write_backs > 0)
        return seen->write_backs < seen->lines;
    return seen->lines >= MANY_LINES && !seen->unaligned && seen->most_count >= LARGE_COUNT &&
           2 * seen->changes > seen->lines;
}

const struct tool ramulator_tool = {
    .format = "ramulator",
    .title = "Ramulator's trace",
    .read_line = read_line,
    .state_size = sizeof(struct ramulator),
    .is_confirmed = is_confirmed,
    .doubt = "field 1 was read as Ramulator's count of instructions (--format ramulator says so; "
             "if it is a process, use --columns process,address)",
};
