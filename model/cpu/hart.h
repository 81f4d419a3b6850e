/* A RISC-V hart: RV64GC in M, S and U modes. It knows only virtual addresses, and nothing of how
 * long things take. Whoever runs it fetches each instruction, gives it to hart_execute
 * in execute.h, and serves its port. */
#pragma once

#include "model/cpu/csr.h"
#include "model/cpu/decode.h"
#include "model/cpu/pmp.h"
#include "model/mmu_port.h"

/* What an AMO makes of the word in memory. */
struct amo {
    enum operation operation;
    unsigned size;
    uint64_t operand;
};

uint64_t amo_result(const struct amo *amo, uint64_t old);

struct hart;

/* An access has 1, 2, 4 or 8 bytes. One that fails calls hart_raise, and returns false. */
struct hart_port {
    bool (*load)(struct hart *hart, vaddr_t va, unsigned size, uint64_t *value);
    bool (*store)(struct hart *hart, vaddr_t va, unsigned size, uint64_t value);
    bool (*modify)(struct hart *hart, vaddr_t va, const struct amo *amo, uint64_t *old);
    void (*fence)(struct hart *hart, struct fence fence);

    cycles_t (*cycles)(struct hart *hart);
    uint64_t (*time)(struct hart *hart);
    /* stimecmp was written, or turned on or off. */
    void (*timer_changed)(struct hart *hart);
};

#define NO_RESERVATION UINT64_MAX

struct hart {
    uint64_t x[32];
    vaddr_t pc;
    enum privilege privilege;
    uint64_t retired; /* not next to the pc, or the compiler makes one slow vector of the two */
    struct hart_port port;
    uint64_t f[32];
    vaddr_t reservation; /* the address of the last LR */

    struct csrs csr;
    struct pmp pmp;
    uint64_t lines;   /* interrupts that devices are raising, as in mip */
    bool timer_fired; /* time has reached stimecmp */

    struct {
        enum exception cause;
        uint64_t value;
    } raised;

    /* What the MMU behind the port has. */
    unsigned widest_mode; /* as satp.MODE */
    unsigned asid_mask;
};

/* What became of an instruction. */
enum step {
    STEP_PLAIN,    /* it retired, and changed neither interrupts nor translation */
    STEP_SYSTEM,   /* it retired, and may have changed either */
    STEP_RETURNED, /* the same, by returning from a trap */
    STEP_WAITING,  /* wfi retired */
    STEP_RAISED,   /* it did nothing, but for setting `raised` */
};

void hart_init(struct hart *hart, const struct hart_port *port, unsigned widest_mode,
               unsigned asid_bits);

static inline enum step hart_raise(struct hart *hart, enum exception cause, uint64_t value)
{
    hart->raised.cause = cause;
    hart->raised.value = value;
    return STEP_RAISED;
}

/* ---- Traps ---- */

/* mip */
static inline uint64_t hart_pending(const struct hart *hart)
{
    uint64_t pending = hart->csr.mip | hart->lines;

    if (hart->csr.menvcfg & MENVCFG_STCE)
        pending = (pending & ~MIP_STIP) | (hart->timer_fired ? MIP_STIP : 0);
    return pending;
}

/* What ends a wfi, whether or not the interrupt is then taken. */
static inline bool hart_is_wanted(const struct hart *hart)
{
    return hart_pending(hart) & hart->csr.mie;
}

/* The cause of the interrupt to take before the next instruction, or 0. */
uint64_t hart_interrupt(const struct hart *hart);
/* Goes to the handler. */
struct trap hart_trap(struct hart *hart, uint64_t cause, uint64_t value);

/* ---- Translation ---- */

/* The privilege with which an access is translated and checked. */
static inline enum privilege hart_effective_privilege(const struct hart *hart, enum access op)
{
    if (op != ACCESS_FETCH && (hart->csr.mstatus & MSTATUS_MPRV))
        return previous_machine_privilege(hart->csr.mstatus);
    return hart->privilege;
}
