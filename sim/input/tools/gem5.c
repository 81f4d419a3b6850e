/* gem5 with --debug-flags=Exec. The parts of a line are set apart by " : ". D= is the data, and A=
 * the address. An instruction may be followed by its micro-operations, numbered after a dot.
 *
 *     5000: system.cpu: A0 T0 : 0x10434 @main+2    : sw ra, 60(sp) : MemWrite :  D=0x53 A=0x7ffc
 *     5500: system.cpu: A0 T0 : 0x6224 @main+4    : stp
 *     5500: system.cpu: A0 T0 : 0x6224 @main+4. 0 :   strxi_uop x27, [sp] : MemWrite :  A=0x4f30
 *
 * Most parts have a flag that leaves them out. Older versions give a symbol in place of the pc. */
#include "sim/input/tools/tool.h"

#include <ctype.h>

#define GAP " : "

struct gem5 {
    struct first_core first_core;
    bool fetched; /* by the line before, which only named the instruction */
    bool has_addresses;
};

struct place {
    uint64_t pc, micro_op;
    bool has_pc, is_micro_op;
};

/* The number in a name such as system.cpu1, or 0. */
static uint64_t number_in(const char *name, const char *end)
{
    uint64_t number = 0;

    for (; name < end; name++)
        number = isdigit((unsigned char)*name) ? 10 * number + (uint64_t)(*name - '0') : number;
    return number;
}

/* From the pc or symbol to the gap after it. A C++ symbol may have blanks in it. */
static bool take_place(const char **at, struct place *place)
{
    const char *start = *at, *end = strstr(start, GAP);

    place->has_pc = take_hex(&start, &place->pc) || (take(&start, "0") && *start == ' ');
    if (!end || start > end || !(place->has_pc || take(&start, "@")))
        return false;

    /* The blanks after an instruction tell it from a micro-operation, as in @f.cold.1. */
    const char *dot = end[-1] == ' ' ? NULL : memrchr(start, '.', (size_t)(end - start));

    place->is_micro_op = dot++ && take_decimal(&dot, &place->micro_op) && dot == end;
    *at = end + strlen(GAP);
    return true;
}

/* By the flags, if they are printed, or else by the class: MemRead, SimdStridedStore and so on. */
static enum operation operation_in(struct log *log, const char *text, const char *result)
{
    if (strcasestr(result, "IsAtomic") || take(&text, "amo"))
        return OP_MODIFY;
    if (strcasestr(result, "MemWrite") || strcasestr(result, "Store"))
        return OP_WRITE;
    if (!strcasestr(result, "MemRead") && !strcasestr(result, "Load"))
        remark(log, "an access with no class such as MemWrite was read as a load; add gem5's flag "
                    "ExecOpClass");
    return OP_READ;
}

/* gem5 gives a RISC-V program a stack just below 2^63 and mappings from 2^62 up, which no real
 * machine has. Their bits 46 to 61 are all alike, so leaving those out keeps every page apart. */
static uint64_t within_sv48(struct log *log, uint64_t address)
{
    uint64_t top = address >> 45;

    if (top != 0x3ffff && top != 0x20000)
        return address;
    remark(log, "gem5's addresses near 2^62 and 2^63 fit no mode, and were moved to 2^46 and 2^47");
    return UINT64_C(1) << 46 | (address & ((UINT64_C(1) << 46) - 1));
}

static enum verdict read_result(struct log *log, const char *text, const char *result)
{
    struct gem5 *gem5 = log->state;
    const char *field = strcasestr(result, " A=");
    uint64_t address;

    if (strcasestr(result, "Predicated False") || strcasestr(result, "Prefetch"))
        return RECORD;
    if (!field) {
        if (!gem5->has_addresses && (strcasestr(result, ": Mem") || at_end(result + strlen(" :"))))
            remark(log, "loads and stores with no address were left out; use gem5's flag Exec, "
                        "which includes ExecEffAddr");
        return RECORD;
    }
    gem5->has_addresses = true;
    field += strlen(" A=");
    if (!take_hex(&field, &address))
        return DAMAGED;
    emit(log, operation_in(log, text, result), within_sv48(log, address));
    return RECORD;
}

static enum verdict read_instruction(struct log *log, const struct place *place, const char *text)
{
    struct gem5 *gem5 = log->state;
    const char *result = strstr(text, " :");
    bool starts = !place->is_micro_op || (place->micro_op == 0 && !gem5->fetched);

    if (gem5->fetched && !place->is_micro_op)
        remark(log, "the accesses of micro-operations are missing; add gem5's flag ExecMicro");
    gem5->fetched = !result;
    if (result && strcasestr(result, "FAULTING"))
        return NOTICE; /* it runs again after the fault */
    if (starts && place->has_pc)
        emit(log, OP_FETCH, within_sv48(log, place->pc));
    if (!place->has_pc) {
        log->advice = "an instruction with a symbol in place of its address has no fetch; to get "
                      "them all, add -ExecSymbol to gem5's flags";
        remark(log, log->advice);
    }
    log->continues = !starts && place->has_pc;
    return result ? read_result(log, text, result) : RECORD;
}

static enum verdict read_line(struct log *log, const char *line)
{
    struct gem5 *gem5 = log->state;
    struct place place = {0};
    uint64_t tick, asid, thread;
    bool has_tick = take_decimal(&line, &tick) && take(&line, ": ");

    take(&line, "ExecEnable: "); /* from the flag FmtFlag */

    const char *name = line = skip_blanks(line), *name_end = line += strcspn(line, " \t");

    if (!isalpha((unsigned char)*name))
        return FOREIGN;
    if (!memchr(name, '.', (size_t)(line - name))) /* a processor is a part of some system */
        return has_tick ? NOTICE : FOREIGN;

    bool has_asid = take_tagged(&line, "A", &asid);
    bool has_thread = take_tagged(&line, "T", &thread) && take(&line, ":");

    if (!take_place(&line, &place))
        return has_thread ? DAMAGED : has_tick ? NOTICE : FOREIGN;
    if (has_asid)
        set_process(log, asid);
    watch_cores(log, &gem5->first_core, number_in(name, name_end));
    return read_instruction(log, &place, line);
}

const struct tool gem5_tool = {
    .format = "gem5",
    .title = "gem5's Exec trace",
    .read_line = read_line,
    .state_size = sizeof(struct gem5),
    .has_program_output = true,
};
