/* Reset, and the way into a trap handler. */
#include "model/cpu/hart.h"

#define TVEC_VECTORED 1

void hart_init(struct hart *hart, const struct hart_port *port, unsigned widest_mode,
               unsigned asid_bits)
{
    *hart = (struct hart){
        .privilege = PRIVILEGE_MACHINE,
        .port = *port,
        .reservation = NO_RESERVATION,
        .csr = {.stimecmp = UINT64_MAX},
        .widest_mode = widest_mode,
        .asid_mask = (1U << asid_bits) - 1,
    };
}

/* A handler's interrupts are always on below its privilege, and always off above it. */
static bool takes_interrupts(const struct hart *hart, enum privilege handler, uint64_t enable)
{
    return hart->privilege < handler ||
           (hart->privilege == handler && (hart->csr.mstatus & enable));
}

uint64_t hart_interrupt(const struct hart *hart)
{
    static const enum interrupt by_priority[] = {INTERRUPT_M_EXTERNAL, INTERRUPT_M_SOFTWARE,
                                                 INTERRUPT_M_TIMER,    INTERRUPT_S_EXTERNAL,
                                                 INTERRUPT_S_SOFTWARE, INTERRUPT_S_TIMER};
    uint64_t pending = hart_pending(hart) & hart->csr.mie, taken = 0;

    if (takes_interrupts(hart, PRIVILEGE_MACHINE, MSTATUS_MIE))
        taken = pending & ~hart->csr.mideleg;
    if (!taken && takes_interrupts(hart, PRIVILEGE_SUPERVISOR, MSTATUS_SIE))
        taken = pending & hart->csr.mideleg;
    for (size_t i = 0; taken && i < COUNT_OF(by_priority); i++) {
        if (taken >> by_priority[i] & 1)
            return CAUSE_INTERRUPT | by_priority[i];
    }
    return 0;
}

struct trap hart_trap(struct hart *hart, uint64_t cause, uint64_t value)
{
    struct csrs *csr = &hart->csr;
    struct trap trap = {cause, value, hart->pc, hart->privilege};
    bool interrupt = cause & CAUSE_INTERRUPT;
    uint64_t code = cause & ~CAUSE_INTERRUPT, old = csr->mstatus;
    bool delegated =
        trap.from != PRIVILEGE_MACHINE && ((interrupt ? csr->mideleg : csr->medeleg) >> code & 1);
    struct handler_csrs *handler = delegated ? &csr->s : &csr->m;

    if (delegated)
        csr->mstatus = (old & ~(MSTATUS_SIE | MSTATUS_SPIE | MSTATUS_SPP)) |
                       (old & MSTATUS_SIE ? MSTATUS_SPIE : 0) |
                       (trap.from == PRIVILEGE_SUPERVISOR ? MSTATUS_SPP : 0);
    else
        csr->mstatus = (old & ~(MSTATUS_MIE | MSTATUS_MPIE | MSTATUS_MPP)) |
                       (old & MSTATUS_MIE ? MSTATUS_MPIE : 0) |
                       (uint64_t)trap.from << MSTATUS_MPP_SHIFT;
    handler->epc = trap.pc;
    handler->cause = cause;
    handler->tval = value;

    hart->privilege = delegated ? PRIVILEGE_SUPERVISOR : PRIVILEGE_MACHINE;
    hart->pc = handler->tvec & ~UINT64_C(3);
    if (interrupt && (handler->tvec & TVEC_VECTORED))
        hart->pc += 4 * code;
    hart->reservation = NO_RESERVATION;
    return trap;
}
