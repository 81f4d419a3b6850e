#include "sim/boot/core/state.h"

#include <inttypes.h>

enum { SP = 2 };

/* Not yet proof that the guest is stuck, since an interrupt might still mend the page. */
#define SUSPICIOUS_TRAPS 1000

static struct open_fault *of_this_thread(struct core *core, enum privilege privilege)
{
    struct fault_times *times = &core->fault_times;
    paddr_t root = satp_root(core->hart.csr.satp);

    for (size_t i = times->count; i-- > 0;) {
        struct open_fault *fault = &times->open[i];

        if (fault->sp == core->hart.x[SP] && fault->root == root && fault->privilege == privilege)
            return fault;
    }
    return NULL;
}

static void close_fault(struct fault_times *times, struct open_fault *fault)
{
    times->count--;
    memmove(fault, fault + 1, (size_t)(times->open + times->count - fault) * sizeof *fault);
}

void fault_times_trap(struct core *core)
{
    struct fault_times *times = &core->fault_times;
    const struct trap *trap = &core->last_trap;

    times->retried = NULL;
    if (!is_page_fault(trap->cause))
        return;

    struct open_fault *fault = of_this_thread(core, trap->from);

    if (!fault || fault->pc != trap->pc) {
        if (fault || times->count == MOST_OPEN_FAULTS)
            close_fault(times, fault ? fault : times->open);
        fault = &times->open[times->count++];
        *fault = (struct open_fault){.root = satp_root(core->hart.csr.satp),
                                     .sp = core->hart.x[SP],
                                     .privilege = trap->from,
                                     .handler = core->hart.privilege,
                                     .pc = trap->pc};
    }
    fault->traps++;
    fault->began_sum += core->now;
    if (fault->traps == SUSPICIOUS_TRAPS && !core->setup.explain_faults)
        fprintf(core->setup.messages,
                "reference %" PRIu64 ": the instruction at %s has taken %d page faults, the last "
                "on 0x%" PRIx64 ", and has not completed; --explain-faults shows why.\n",
                core->references, core_place(core, trap->pc).text, SUSPICIOUS_TRAPS, trap->value);
}

/* A handler that sends the thread elsewhere has given the instruction up. */
void fault_times_return(struct core *core, enum privilege from)
{
    struct open_fault *fault = of_this_thread(core, core->hart.privilege);

    if (fault && fault->pc == core->hart.pc)
        core->fault_times.retried = fault;
    else if (fault && fault->handler == from)
        close_fault(&core->fault_times, fault);
}

void fault_times_complete(struct core *core)
{
    struct open_fault *fault = core->fault_times.retried;

    core->own.faults_served += fault->traps;
    core->counters.fault_cycles += fault->traps * core->now - fault->began_sum;
    core->fault_times.retried = NULL;
    close_fault(&core->fault_times, fault);
}
