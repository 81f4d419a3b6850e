/* A course form in which lines start and stop the processes. A record has the process, the
 * operation, the address and the byte.
 *
 *     START 7
 *     7 w 31a040 12
 *     STOP 7
 */
#include "sim/input/forms/fields.h"
#include "sim/input/forms/process_lines.h"
#include "sim/input/tools/tool.h"

struct start_stop {
    uint64_t started; /* the latest */
    bool any_started, confirmed;
};

static enum verdict read_line(struct log *log, const char *line)
{
    struct start_stop *state = log->state;
    struct word process, op, address;
    enum operation event = process_line_in(line, &process);
    uint64_t value;

    if (event == OP_START) {
        process_id(process, &state->started);
        state->any_started = true;
    }
    if (event != OP_UNKNOWN)
        return NOTICE;
    if (!state->any_started || !next_field(&line, &process) || !next_field(&line, &op) ||
        !is_plain_operation(op))
        return FOREIGN;
    if (!next_field(&line, &address) || !word_value(address, 16, &value))
        return DAMAGED;
    process_id(process, &value);
    state->confirmed |= value == state->started;
    return RECORD;
}

static bool is_confirmed(const void *state)
{
    return ((const struct start_stop *)state)->confirmed;
}

const struct tool start_stop_tool = {
    .title = "text with START and STOP lines",
    .read_line = read_line,
    .state_size = sizeof(struct start_stop),
    .is_confirmed = is_confirmed,
    .table = {.columns = "process,op,address"},
};
