/* Spike, the RISC-V reference simulator. -l gives a line as each instruction starts, and
 * --log-commits one as it ends, with its privilege, the registers that it wrote and its accesses.
 * A store has a value after its address.
 *
 *     core   0: 0x80000008 (0x0062a023) sw      t1, 0(t0)
 *     core   0: 3 0x80000008 (0x0062a023) mem 0x80006000 0x00000009
 *     core   0: 3 0x8000000c (0x0002a383) x7  0x00000009 mem 0x80006000
 *
 * In older versions a commit's line lacks "core 0:". */
#include "sim/input/tools/tool.h"

struct spike {
    struct first_core first_core;
    uint64_t core;
    struct started {
        uint64_t pc;
        bool seen, awaits_commit;
    } started[64]; /* the latest -l line of each core */
    bool has_commits;
};

static struct started *latest_start(struct spike *spike)
{
    return &spike->started[spike->core % COUNT_OF(spike->started)];
}

/* The prompt of -d, or a program's unfinished line, may come before it. */
static bool take_core(const char **at, uint64_t *core)
{
    for (const char *rest = *at; take_through(&rest, "core");) {
        if (take_decimal(&rest, core) && take(&rest, ":")) {
            *at = rest;
            return true;
        }
    }
    return false;
}

static bool take_instruction(const char **at, uint64_t *pc)
{
    uint64_t bits;

    return take_hex(at, pc) && take(at, "(") && take_hex(at, &bits) && take(at, ")");
}

static enum verdict read_commit(struct log *log, uint64_t pc, const char *rest)
{
    struct spike *spike = log->state;
    struct started *started = latest_start(spike);
    uint64_t address;

    /* Older versions extend the sign of a 32-bit pc in one line and not in the other. */
    log->continues = started->awaits_commit && (uint32_t)started->pc == (uint32_t)pc;
    if (!log->continues)
        emit(log, OP_FETCH, pc);
    started->awaits_commit = false;
    spike->has_commits = true;
    while (take_through(&rest, "mem ")) {
        if (!take_hex(&rest, &address))
            return DAMAGED;
        emit(log, take(&rest, "0x") ? OP_WRITE : OP_READ, address);
    }
    return RECORD;
}

static enum verdict read_start(struct log *log, uint64_t pc)
{
    struct spike *spike = log->state;
    struct started *started = latest_start(spike);

    if (started->awaits_commit && !spike->has_commits)
        remark(log, "the log has only fetches; for loads and stores run spike with --log-commits");
    *started = (struct started){pc, true, true};
    emit(log, OP_FETCH, pc);
    return RECORD;
}

/* -l prints a jump to itself once, and later says how often it ran. Commits are all printed. */
static enum verdict read_repeat(struct log *log, const char *rest)
{
    struct spike *spike = log->state;
    uint64_t times;

    if (!take_decimal(&rest, &times))
        return DAMAGED;
    if (spike->has_commits || !latest_start(spike)->seen || times < 2)
        return NOTICE;
    emit(log, OP_FETCH, latest_start(spike)->pc);
    log->times = times - 1;
    return RECORD;
}

static enum verdict read_line(struct log *log, const char *line)
{
    struct spike *spike = log->state;
    bool has_core = take_core(&line, &spike->core);
    uint64_t privilege, pc;
    bool is_commit = take_decimal(&line, &privilege);
    const char *rest = line;

    if ((has_core || is_commit) && take_instruction(&rest, &pc)) {
        if (has_core)
            watch_cores(log, &spike->first_core, spike->core);
        return is_commit ? read_commit(log, pc, rest) : read_start(log, pc);
    }
    if (!has_core)
        return is_commit && spike->has_commits && take(&line, "0x") ? DAMAGED : FOREIGN;
    if (is_commit || take(&line, "0x"))
        return DAMAGED;
    if (take(&line, "Executed "))
        return read_repeat(log, line);
    if (take(&line, "exception ") || take(&line, "interrupt ")) {
        latest_start(spike)->awaits_commit = false;
        return NOTICE;
    }
    return take(&line, ">>>>") || take(&line, "tval ") || take(&line, "badaddr ") ? NOTICE
                                                                                  : FOREIGN;
}

const struct tool spike_tool = {
    .format = "spike",
    .title = "Spike's log",
    .read_line = read_line,
    .state_size = sizeof(struct spike),
    .has_program_output = true,
};
