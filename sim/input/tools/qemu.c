/* QEMU's execlog plug-in: the core, the pc, the opcode, its text, then any number of accesses and
 * changed registers. When a whole machine is emulated, an address is physical and has a device.
 *
 *     0, 0x400100, 0xf9400001, "ldr x1, [x0]", load, 0x5500010000, x1 -> 0x2a
 *     0, 0xd30, 0xfff9b510, "push {r4, lr}", store, 0x20003ee0, RAM, store, 0x20003ee4, RAM
 */
#include "sim/input/tools/tool.h"

static enum verdict read_accesses(struct log *log, const char *rest)
{
    uint64_t address;

    for (bool after_address = false; take(&rest, ",");) {
        bool is_store = take(&rest, "store,"), is_access = is_store || take(&rest, "load,");
        size_t length = strcspn(rest, ",");

        if (is_access && !take_hex(&rest, &address))
            return DAMAGED;
        if (is_access) {
            emit(log, is_store ? OP_WRITE : OP_READ, address);
        } else if (take(&rest, "load") || take(&rest, "store")) {
            return DAMAGED;
        } else {
            if (after_address && !memchr(rest, '>', length))
                remark(log, "the loads and stores have physical addresses, while the fetches have "
                            "virtual ones; only user-mode QEMU logs virtual addresses of data");
            rest += length;
        }
        after_address = is_access;
    }
    return at_end(rest) ? RECORD : DAMAGED;
}

static enum verdict read_line(struct log *log, const char *line)
{
    uint64_t core, pc, opcode;

    if (take(&line, "Trace ") && take_through(&line, "[") && take_bare_hex(&line, &pc) &&
        take(&line, "/")) {
        log->advice = "QEMU's -d exec lists blocks of code, not accesses; use its execlog plug-in";
        return NOTICE;
    }
    if (!take_decimal(&line, &core) || !take(&line, ",") || !take(&line, "0x"))
        return FOREIGN;
    if (!take_bare_hex(&line, &pc) || !take(&line, ",") || !take_hex(&line, &opcode) ||
        !take(&line, ",") || !take(&line, "\"") || !take_through(&line, "\""))
        return DAMAGED;
    watch_cores(log, log->state, core);
    emit(log, OP_FETCH, pc);
    return read_accesses(log, line);
}

const struct tool qemu_tool = {
    .format = "qemu",
    .title = "QEMU's execlog",
    .read_line = read_line,
    .state_size = sizeof(struct first_core),
    .has_program_output = true,
};
