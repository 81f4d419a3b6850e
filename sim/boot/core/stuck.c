#include "model/base/allocate.h"
#include "sim/boot/core/state.h"

#include <inttypes.h>
#include <stdlib.h>

/* A handler that gets some way before it traps might be making progress, so it is given longer. */
#define MOST_REPEATS 1000

#define WFI_LENGTH 4

/* As opposed to an interrupt, or a trap that the program asked for. */
static bool is_fault(uint64_t cause)
{
    bool ecall = cause >= EXCEPTION_USER_ECALL && cause <= EXCEPTION_MACHINE_ECALL;

    return !(cause & CAUSE_INTERRUPT) && !ecall && cause != EXCEPTION_BREAKPOINT;
}

static char *describe_trap(const struct core *core, const struct trap *trap)
{
    char value[48] = "";

    if (trap->cause == EXCEPTION_ILLEGAL_INSTRUCTION)
        snprintf(value, sizeof value, " 0x%" PRIx64, trap->value);
    else if (is_fault(trap->cause))
        snprintf(value, sizeof value, " on address 0x%" PRIx64, trap->value);
    return format_text("%s%s, at %s in %s mode", cause_name(trap->cause), value,
                       core_place(core, trap->pc).text, privilege_name(trap->from));
}

static bool pmp_is_off(const struct pmp *pmp)
{
    return !pmp_read_configs(pmp, 0) && !pmp_read_configs(pmp, 8);
}

static const char *hint_for_loop(const struct core *core)
{
    const struct hart *hart = &core->hart;
    const struct stuck *stuck = &core->stuck;

    if (stuck->first.from != PRIVILEGE_MACHINE && stuck->first.cause == EXCEPTION_FETCH_ACCESS &&
        pmp_is_off(&hart->pmp))
        return "\nNo PMP entry is set, so only machine mode can use memory: write pmpaddr0 and "
               "pmpcfg0 first.";
    if (hart->pc == 0)
        return hart->privilege == PRIVILEGE_MACHINE ? "\nThere is no handler: mtvec is 0."
                                                    : "\nThere is no handler: stvec is 0.";
    if (is_page_fault(stuck->latest.cause) && !core->setup.explain_faults)
        return "\n--explain-faults shows why the page tables refuse it.";
    return "";
}

static void stuck_in_handler(struct core *core)
{
    char *first = describe_trap(core, &core->stuck.first);
    char *latest = describe_trap(core, &core->stuck.latest);

    core->stuck.why = format_text("the trap handler itself traps, again and again.\n"
                                  "Last trap: %s.\nIt began with: %s.%s",
                                  latest, first, hint_for_loop(core));
    free(first);
    free(latest);
    core_end(core, ENDED_STUCK);
}

void stuck_note_trap(struct core *core)
{
    struct stuck *stuck = &core->stuck;
    const struct trap *trap = &core->last_trap, *latest = &stuck->latest;
    bool at_once = core->hart.retired == stuck->retired;
    bool again = stuck->in_handler && trap->pc == latest->pc && trap->cause == latest->cause &&
                 trap->value == latest->value && trap->from == latest->from;

    if (!stuck->in_handler)
        stuck->first = *trap;
    stuck->in_handler = true;
    stuck->latest = *trap;
    stuck->retired = core->hart.retired;
    stuck->repeats = again ? stuck->repeats + 1 : 0;
    if (again && (at_once || (is_fault(trap->cause) && stuck->repeats >= MOST_REPEATS)))
        stuck_in_handler(core);
}

void stuck_note_return(struct core *core)
{
    core->stuck.in_handler = false;
}

void stuck_in_wfi(struct core *core)
{
    const struct hart *hart = &core->hart;
    char *last = core->traps ? describe_trap(core, &core->last_trap) : copy_text("none");

    core->stuck.why =
        format_text("it waits in the wfi at %s in %s mode, and %s.\nLast trap: %s.",
                    core_place(core, hart->pc - WFI_LENGTH).text, privilege_name(hart->privilege),
                    hart->csr.mie ? "no timer or device will raise an interrupt that it has enabled"
                                  : "it has enabled no interrupt in mie or sie",
                    last);
    free(last);
    core_end(core, ENDED_STUCK);
}
