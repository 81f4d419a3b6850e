/* What the CSR instructions and the privileged instructions mean. */
#include "model/cpu/steps.h"

/* `clear` and `set` are the bits to change. */
static enum step access_csr(struct hart *hart, const struct instruction *in, bool writes,
                            uint64_t clear, uint64_t set)
{
    unsigned number = (unsigned)in->immediate;
    uint64_t old;

    if (!csr_is_accessible(hart, number, writes) || !csr_read(hart, number, &old))
        return illegal(hart, in);
    if (writes) {
        /* A device's interrupt shows in mip, but must not be written back there. */
        uint64_t own = number == CSR_MIP ? hart->csr.mip : old;

        csr_write(hart, number, (own & ~clear) | set);
    }
    write_rd(hart, in, old);
    return STEP_SYSTEM;
}

/* Supervisor mode has the right unless M-mode has set a bit of mstatus to trap it. */
static bool supervisor_may(const struct hart *hart, uint64_t trapped)
{
    return hart->privilege == PRIVILEGE_MACHINE ||
           (hart->privilege == PRIVILEGE_SUPERVISOR && !(hart->csr.mstatus & trapped));
}

static enum step return_to(struct hart *hart, enum privilege privilege, vaddr_t pc)
{
    if (privilege != PRIVILEGE_MACHINE)
        hart->csr.mstatus &= ~MSTATUS_MPRV;
    hart->privilege = privilege;
    hart->reservation = NO_RESERVATION;
    go_to(hart, pc);
    return STEP_RETURNED;
}

static enum step mret(struct hart *hart)
{
    uint64_t old = hart->csr.mstatus;

    hart->csr.mstatus = (old & ~(MSTATUS_MIE | MSTATUS_MPP)) | MSTATUS_MPIE |
                        (old & MSTATUS_MPIE ? MSTATUS_MIE : 0);
    return return_to(hart, previous_machine_privilege(old), hart->csr.m.epc);
}

static enum step sret(struct hart *hart)
{
    uint64_t old = hart->csr.mstatus;

    hart->csr.mstatus = (old & ~(MSTATUS_SIE | MSTATUS_SPP)) | MSTATUS_SPIE |
                        (old & MSTATUS_SPIE ? MSTATUS_SIE : 0);
    return return_to(hart, old & MSTATUS_SPP ? PRIVILEGE_SUPERVISOR : PRIVILEGE_USER,
                     hart->csr.s.epc);
}

static enum step wfi(struct hart *hart, const struct instruction *in)
{
    go_on(hart, in);
    return STEP_WAITING;
}

/* A register that holds zero is not x0: it names address 0, or ASID 0. */
static enum step sfence_vma(struct hart *hart, const struct instruction *in)
{
    hart->port.fence(hart, (struct fence){.by_address = in->rs1 != 0,
                                          .by_asid = in->rs2 != 0,
                                          .va = hart->x[in->rs1],
                                          .asid = (unsigned)hart->x[in->rs2] & hart->asid_mask});
    hart->reservation = NO_RESERVATION;
    go_on(hart, in);
    return STEP_SYSTEM;
}

enum step execute_system(struct hart *hart, const struct instruction *in)
{
    const uint64_t rs1 = hart->x[in->rs1], uimm = in->rs1;
    const bool named = in->rs1 != 0;

    /* clang-format off */
    switch (in->operation) {
    case OP_CSRRW:  return access_csr(hart, in, true, UINT64_MAX, rs1);
    case OP_CSRRS:  return access_csr(hart, in, named, 0, rs1);
    case OP_CSRRC:  return access_csr(hart, in, named, rs1, 0);
    case OP_CSRRWI: return access_csr(hart, in, true, UINT64_MAX, uimm);
    case OP_CSRRSI: return access_csr(hart, in, named, 0, uimm);
    case OP_CSRRCI: return access_csr(hart, in, named, uimm, 0);

    case OP_ECALL:  return hart_raise(hart, (enum exception)(EXCEPTION_USER_ECALL + hart->privilege), 0);
    case OP_EBREAK: return hart_raise(hart, EXCEPTION_BREAKPOINT, hart->pc);
    case OP_MRET:   return hart->privilege == PRIVILEGE_MACHINE ? mret(hart) : illegal(hart, in);
    case OP_SRET:   return supervisor_may(hart, MSTATUS_TSR) ? sret(hart) : illegal(hart, in);
    case OP_WFI:    return supervisor_may(hart, MSTATUS_TW) ? wfi(hart, in) : illegal(hart, in);
    default:        return supervisor_may(hart, MSTATUS_TVM) ? sfence_vma(hart, in) : illegal(hart, in);
    }
    /* clang-format on */
}
