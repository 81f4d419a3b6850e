/* The control and status registers. */
#pragma once

#include "model/cpu/privilege.h"

enum csr_number {
    CSR_FFLAGS = 0x001,
    CSR_FRM = 0x002,
    CSR_FCSR = 0x003,

    CSR_SSTATUS = 0x100,
    CSR_SIE = 0x104,
    CSR_STVEC = 0x105,
    CSR_SCOUNTEREN = 0x106,
    CSR_SENVCFG = 0x10a,
    CSR_SSCRATCH = 0x140,
    CSR_SEPC = 0x141,
    CSR_SCAUSE = 0x142,
    CSR_STVAL = 0x143,
    CSR_SIP = 0x144,
    CSR_STIMECMP = 0x14d,
    CSR_SATP = 0x180,

    CSR_MSTATUS = 0x300,
    CSR_MISA = 0x301,
    CSR_MEDELEG = 0x302,
    CSR_MIDELEG = 0x303,
    CSR_MIE = 0x304,
    CSR_MTVEC = 0x305,
    CSR_MCOUNTEREN = 0x306,
    CSR_MENVCFG = 0x30a,
    CSR_MCOUNTINHIBIT = 0x320,
    CSR_MHPMEVENT3 = 0x323,
    CSR_MSCRATCH = 0x340,
    CSR_MEPC = 0x341,
    CSR_MCAUSE = 0x342,
    CSR_MTVAL = 0x343,
    CSR_MIP = 0x344,
    CSR_PMPCFG0 = 0x3a0,
    CSR_PMPADDR0 = 0x3b0,
    CSR_TSELECT = 0x7a0,
    CSR_MCYCLE = 0xb00,
    CSR_MINSTRET = 0xb02,
    CSR_MHPMCOUNTER3 = 0xb03,

    CSR_CYCLE = 0xc00,
    CSR_TIME = 0xc01,
    CSR_INSTRET = 0xc02,
    CSR_HPMCOUNTER3 = 0xc03,
    CSR_MVENDORID = 0xf11,
};

#define MSTATUS_SIE       (UINT64_C(1) << 1)
#define MSTATUS_MIE       (UINT64_C(1) << 3)
#define MSTATUS_SPIE      (UINT64_C(1) << 5)
#define MSTATUS_MPIE      (UINT64_C(1) << 7)
#define MSTATUS_SPP       (UINT64_C(1) << 8)
#define MSTATUS_MPP_SHIFT 11
#define MSTATUS_MPP       (UINT64_C(3) << MSTATUS_MPP_SHIFT)
#define MSTATUS_FS        (UINT64_C(3) << 13) /* 0 is off, and 3 is dirty */
#define MSTATUS_MPRV      (UINT64_C(1) << 17)
#define MSTATUS_SUM       (UINT64_C(1) << 18)
#define MSTATUS_MXR       (UINT64_C(1) << 19)
#define MSTATUS_TVM       (UINT64_C(1) << 20)
#define MSTATUS_TW        (UINT64_C(1) << 21)
#define MSTATUS_TSR       (UINT64_C(1) << 22)

#define MIP_STIP     (UINT64_C(1) << INTERRUPT_S_TIMER)
#define MENVCFG_STCE (UINT64_C(1) << 63)

enum satp_mode { SATP_BARE = 0, SATP_SV39 = 8, SATP_SV48 = 9, SATP_SV57 = 10 };

/* What M-mode and S-mode each have for their traps. */
struct handler_csrs {
    uint64_t tvec, scratch, epc, cause, tval;
};

/* The bits that software can change. */
struct csrs {
    uint64_t mstatus, satp;
    uint64_t mie, mip, medeleg, mideleg;
    struct handler_csrs m, s;
    uint64_t menvcfg, senvcfg, stimecmp;
    uint64_t mcounteren, scounteren, mcountinhibit;
    /* What each counter is ahead of the true count or, while it is inhibited, its value. */
    uint64_t mcycle, minstret;
    unsigned fflags, frm;
};

struct hart;

/* Whether the hart's privilege is enough, and nothing has turned the CSR off. */
bool csr_is_accessible(const struct hart *hart, unsigned number, bool write);
/* False if there is no such CSR. */
bool csr_read(struct hart *hart, unsigned number, uint64_t *value);
/* As the last act of an instruction. Whatever the CSR cannot hold is dropped. */
void csr_write(struct hart *hart, unsigned number, uint64_t value);

static inline enum privilege previous_machine_privilege(uint64_t mstatus)
{
    return (enum privilege)((mstatus & MSTATUS_MPP) >> MSTATUS_MPP_SHIFT);
}

static inline unsigned satp_mode(uint64_t satp)
{
    return (unsigned)(satp >> 60);
}

static inline unsigned satp_asid(uint64_t satp)
{
    return (uint16_t)(satp >> 44);
}

static inline paddr_t satp_root(uint64_t satp)
{
    return satp << 20 >> 8;
}
