/* The output of a known tool is read by that tool's own grammar, and nothing in it is guessed.
 * To add one, write a file like qemu.c, and name it in tools.c and in TRACE_FORMATS. */
#pragma once

#include "sim/input/forms/records.h"
#include "sim/input/tools/scan.h"

/* What a line is to a grammar. */
enum verdict {
    FOREIGN, /* not the tool's: a title, or what the traced program printed */
    NOTICE,  /* the tool's, but no reference: a trap, a symbol, a marker */
    RECORD,
    DAMAGED, /* it starts as a record does, and then breaks the grammar */
};

/* One pass over a tool's output. */
struct log {
    void *state;   /* the grammar's own, zeroed at first */
    bool is_named; /* by --format, so the grammar need not beware of other forms */
    char *plain;   /* the latest line that had colour codes, without them */

    /* What the latest line gave. */
    struct record *records;
    size_t count, capacity;
    uint64_t times; /* how often they happen; 1 unless the grammar says more */
    bool continues; /* they belong to the instruction of an earlier line */

    bool has_processes;
    uint64_t process; /* of the records that follow */
    bool has_banner;  /* so a table's file may hold a program's output too */
    struct remarks remarks;
    /* Set at a line that is surely the tool's, but lacks addresses: how to get them. It is given
     * if there are no references at all. */
    const char *advice;
};

struct tool {
    const char *format; /* for --format; NULL if it has no name there */
    const char *title;  /* as in "read as Spike's log" */
    enum verdict (*read_line)(struct log *log, const char *line);
    size_t state_size;
    /* Only for a form that others share: whether the lines so far show that it is this one. */
    bool (*is_confirmed)(const void *state);
    const char *doubt;       /* for the user, when even that is no proof */
    bool has_program_output; /* mixed in, since the tool runs a program */
    bool reads_comments;     /* is shown the lines that start with # */
    bool names_pages;

    /* Output that is a plain table goes to the table reader, which is the fastest, as if with
     * these options. read_line() then only has to recognise it. */
    struct {
        const char *columns, *ops;
        unsigned radix; /* 0 to guess it, and whether the numbers are pages */
        bool may_have_size;
    } table;
};

extern const struct tool lackey_tool, pin_tool, dinero_tool, spike_tool, qemu_tool, gem5_tool,
    drmemtrace_tool, perf_tool, ramulator_tool, start_stop_tool, switch_lines_tool,
    hashed_lines_tool;

/* ---- For grammars ---- */

void emit_sized(struct log *log, enum operation op, uint64_t address, uint64_t size);

static inline void emit(struct log *log, enum operation op, uint64_t address)
{
    emit_sized(log, op, address, 1);
}

static inline void set_process(struct log *log, uint64_t process)
{
    log->has_processes = true;
    log->process = process;
}

/* A note for the user, given once. */
static inline void remark(struct log *log, const char *text)
{
    add_remark(&log->remarks, text);
}

/* Remarks on it if a log has more than one core. */
struct first_core {
    uint64_t id;
    bool seen;
};

void watch_cores(struct log *log, struct first_core *first, uint64_t core);
