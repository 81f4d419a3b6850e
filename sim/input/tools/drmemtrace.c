/* The view tool of DynamoRIO's drmemtrace. The columns before the kind of record differ between
 * versions. Wn is the workload, which has an address space of its own, and Tn is a thread.
 *
 *     7    1:   W0.T35 <marker: timestamp 1002>
 *     8    2:   W0.T35 ifetch       5 byte(s) @ 0x0000000000404a7e 48 8b 5c 24 08   mov ...
 *     9    2:   W0.T35 read         8 byte(s) @ 0x00007fdf64e2adc8 by PC 0x0000000000404a7e
 */
#include "sim/input/tools/tool.h"

/* Returns whether any of them was there. */
static bool take_columns(struct log *log, const char **at)
{
    const char *start = *at;
    uint64_t number;

    while (take_decimal(at, &number))
        take(at, ":");
    if (take_tagged(at, "W", &number) && take(at, "."))
        set_process(log, number);
    take_tagged(at, "T", &number);
    return *at > start;
}

static enum verdict read_access(struct log *log, const char *rest)
{
    enum operation op = take(&rest, "ifetch ")  ? OP_FETCH
                        : take(&rest, "read ")  ? OP_READ
                        : take(&rest, "write ") ? OP_WRITE
                                                : OP_UNKNOWN;
    uint64_t size, address;

    /* A prefetch or a flush never faults, and a repeated string instruction is fetched once. */
    if (take(&rest, "pref") || take(&rest, "iflush") || take(&rest, "dflush") ||
        strcasestr(rest, "non-fetched"))
        return NOTICE;
    if (op == OP_UNKNOWN || !take_decimal(&rest, &size) || size > MAX_RECORD_SIZE ||
        !take(&rest, "byte(s) @") || !take_hex(&rest, &address))
        return DAMAGED;
    emit_sized(log, op, address, size);
    return RECORD;
}

/* In 2021 an instruction had only its address, its bytes and its text. Without a marker to show
 * whose line it is, it must be laid out exactly so: T35   0x0000000000404a7e  55   push %rbp */
static bool take_old_instruction(const char *line, bool exactly, uint64_t *pc)
{
    const char *start = skip_blanks(line);
    uint64_t first_byte;

    if (!take_hex(&line, pc) || (exactly && (line - start != 18 || strspn(line, " ") != 2)))
        return false;
    return take_bare_hex(&line, &first_byte) && !(exactly && at_end(line));
}

static enum verdict read_line(struct log *log, const char *line)
{
    bool *has_marker = log->state, has_thread = *skip_blanks(line) == 'T';
    bool has_columns = take_columns(log, &line), is_sure = *has_marker || log->is_named;
    uint64_t pc;

    if (take(&line, "<marker:")) {
        *has_marker = true;
        return NOTICE;
    }
    if (strcasestr(line, "byte(s)"))
        return read_access(log, line);
    if ((is_sure || has_thread) && take_old_instruction(line, !is_sure, &pc)) {
        emit(log, OP_FETCH, pc);
        return RECORD;
    }
    if (has_columns && (take(&line, "ifetch") || take(&line, "read") || take(&line, "write")))
        return DAMAGED;
    return has_columns && *has_marker ? NOTICE : FOREIGN; /* the rest of a long instruction */
}

const struct tool drmemtrace_tool = {
    .format = "drmemtrace",
    .title = "drmemtrace's view",
    .read_line = read_line,
    .state_size = sizeof(bool),
    .has_program_output = true,
};
