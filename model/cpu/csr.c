#include "model/cpu/hart.h"

#define BIT(n) (UINT64_C(1) << (n))

#define EXTENSION(letter) BIT((letter) - 'A')
#define MISA                                                                                       \
    (BIT(63) | EXTENSION('I') | EXTENSION('M') | EXTENSION('A') | EXTENSION('F') |                 \
     EXTENSION('D') | EXTENSION('C') | EXTENSION('S') | EXTENSION('U'))

#define MSTATUS_UXL_64 BIT(33)
#define MSTATUS_SXL_64 BIT(35)
#define MSTATUS_SD     BIT(63)
#define SSTATUS_WRITABLE                                                                           \
    (MSTATUS_SIE | MSTATUS_SPIE | MSTATUS_SPP | MSTATUS_FS | MSTATUS_SUM | MSTATUS_MXR)
#define MSTATUS_WRITABLE                                                                           \
    (SSTATUS_WRITABLE | MSTATUS_MIE | MSTATUS_MPIE | MSTATUS_MPP | MSTATUS_MPRV | MSTATUS_TVM |    \
     MSTATUS_TW | MSTATUS_TSR)

#define S_INTERRUPTS                                                                               \
    (BIT(INTERRUPT_S_SOFTWARE) | BIT(INTERRUPT_S_TIMER) | BIT(INTERRUPT_S_EXTERNAL))
#define M_INTERRUPTS                                                                               \
    (BIT(INTERRUPT_M_SOFTWARE) | BIT(INTERRUPT_M_TIMER) | BIT(INTERRUPT_M_EXTERNAL))
#define DELEGABLE_EXCEPTIONS 0xb3ff /* all but the ecall from M-mode */

#define ENVCFG_FIOM BIT(0)

/* Bits of mcounteren, scounteren and mcountinhibit. */
enum counter { COUNTER_CYCLE = 1 << 0, COUNTER_TIME = 1 << 1, COUNTER_INSTRET = 1 << 2 };

static bool among(unsigned number, unsigned first, unsigned count)
{
    return number - first < count;
}

/* ---- Who may use which ---- */

static bool may_count(const struct hart *hart, uint64_t counter)
{
    if (hart->privilege == PRIVILEGE_MACHINE)
        return true;
    return (hart->csr.mcounteren & counter) &&
           (hart->privilege == PRIVILEGE_SUPERVISOR || (hart->csr.scounteren & counter));
}

/* The number itself says whether a CSR is read-only, and the least privilege that it needs. */
bool csr_is_accessible(const struct hart *hart, unsigned number, bool write)
{
    const struct csrs *csr = &hart->csr;
    bool machine = hart->privilege == PRIVILEGE_MACHINE;

    if (hart->privilege < field(number, 9, 8) || (write && field(number, 11, 10) == 3))
        return false;
    if (among(number, CSR_FFLAGS, 3))
        return csr->mstatus & MSTATUS_FS;
    if (among(number, CSR_CYCLE, 32))
        return may_count(hart, BIT(number - CSR_CYCLE));
    if (number == CSR_STIMECMP)
        return machine || ((csr->menvcfg & MENVCFG_STCE) && may_count(hart, COUNTER_TIME));
    return number != CSR_SATP || machine || !(csr->mstatus & MSTATUS_TVM);
}

/* ---- Reading ---- */

/* What a counter adds its register to. */
static uint64_t counted(struct hart *hart, enum counter counter)
{
    if (hart->csr.mcountinhibit & counter)
        return 0;
    return counter == COUNTER_CYCLE ? hart->port.cycles(hart) : hart->retired;
}

static uint64_t sstatus(const struct csrs *csr)
{
    bool dirty = (csr->mstatus & MSTATUS_FS) == MSTATUS_FS;

    return (csr->mstatus & SSTATUS_WRITABLE) | MSTATUS_UXL_64 | (dirty ? MSTATUS_SD : 0);
}

/* RV64 has only the even pmpcfg registers. */
static bool is_pmpcfg(unsigned number)
{
    return among(number, CSR_PMPCFG0, PMP_ENTRIES / 4) && number % 2 == 0;
}

/* There are no event counters, no debug triggers and no identity, but software may ask. */
static bool is_always_zero(unsigned number)
{
    return among(number, CSR_MHPMEVENT3, 29) || among(number, CSR_MHPMCOUNTER3, 29) ||
           among(number, CSR_HPMCOUNTER3, 29) || among(number, CSR_TSELECT, 4) ||
           among(number, CSR_MVENDORID, 5);
}

static bool read_in_array(const struct hart *hart, unsigned number, uint64_t *value)
{
    if (is_pmpcfg(number))
        *value = pmp_read_configs(&hart->pmp, 4 * (number - CSR_PMPCFG0));
    else if (among(number, CSR_PMPADDR0, PMP_ENTRIES))
        *value = hart->pmp.address[number - CSR_PMPADDR0];
    else if (is_always_zero(number))
        *value = 0;
    else
        return false;
    return true;
}

bool csr_read(struct hart *hart, unsigned number, uint64_t *value)
{
    const struct csrs *csr = &hart->csr;
    const struct handler_csrs *handler = number < CSR_MSTATUS ? &csr->s : &csr->m;

    /* clang-format off */
    switch (number) {
    case CSR_FFLAGS:                      *value = csr->fflags; break;
    case CSR_FRM:                         *value = csr->frm; break;
    case CSR_FCSR:                        *value = csr->frm << 5 | csr->fflags; break;

    case CSR_MISA:                        *value = MISA; break;
    case CSR_MSTATUS:                     *value = sstatus(csr) | csr->mstatus | MSTATUS_SXL_64; break;
    case CSR_SSTATUS:                     *value = sstatus(csr); break;
    case CSR_SATP:                        *value = csr->satp; break;
    case CSR_MENVCFG:                     *value = csr->menvcfg; break;
    case CSR_SENVCFG:                     *value = csr->senvcfg; break;

    case CSR_MEDELEG:                     *value = csr->medeleg; break;
    case CSR_MIDELEG:                     *value = csr->mideleg; break;
    case CSR_MIE:                         *value = csr->mie; break;
    case CSR_SIE:                         *value = csr->mie & csr->mideleg; break;
    case CSR_MIP:                         *value = hart_pending(hart); break;
    case CSR_SIP:                         *value = hart_pending(hart) & csr->mideleg; break;
    case CSR_MTVEC:    case CSR_STVEC:    *value = handler->tvec; break;
    case CSR_MSCRATCH: case CSR_SSCRATCH: *value = handler->scratch; break;
    case CSR_MEPC:     case CSR_SEPC:     *value = handler->epc; break;
    case CSR_MCAUSE:   case CSR_SCAUSE:   *value = handler->cause; break;
    case CSR_MTVAL:    case CSR_STVAL:    *value = handler->tval; break;

    case CSR_MCYCLE:   case CSR_CYCLE:    *value = csr->mcycle + counted(hart, COUNTER_CYCLE); break;
    case CSR_MINSTRET: case CSR_INSTRET:  *value = csr->minstret + counted(hart, COUNTER_INSTRET); break;
    case CSR_TIME:                        *value = hart->port.time(hart); break;
    case CSR_STIMECMP:                    *value = csr->stimecmp; break;
    case CSR_MCOUNTEREN:                  *value = csr->mcounteren; break;
    case CSR_SCOUNTEREN:                  *value = csr->scounteren; break;
    case CSR_MCOUNTINHIBIT:               *value = csr->mcountinhibit; break;

    default:                              return read_in_array(hart, number, value);
    }
    /* clang-format on */
    return true;
}

/* ---- Writing ---- */

static void write_bits(uint64_t *csr, uint64_t writable, uint64_t value)
{
    *csr = (*csr & ~writable) | (value & writable);
}

static void write_fcsr(struct csrs *csr, uint64_t frm, uint64_t fflags)
{
    csr->frm = frm & 7;
    csr->fflags = fflags & 0x1f;
    csr->mstatus |= MSTATUS_FS;
}

static void write_mstatus(struct csrs *csr, uint64_t value)
{
    bool no_such_privilege = (value & MSTATUS_MPP) >> MSTATUS_MPP_SHIFT == 2;

    write_bits(&csr->mstatus, MSTATUS_WRITABLE & ~(no_such_privilege ? MSTATUS_MPP : 0), value);
}

/* A write that names a mode which the MMU lacks is dropped whole. */
static void write_satp(struct hart *hart, uint64_t value)
{
    unsigned mode = satp_mode(value);

    if (mode == SATP_BARE || (mode >= SATP_SV39 && mode <= hart->widest_mode))
        hart->csr.satp = value & ~((uint64_t)(0xffff & ~hart->asid_mask) << 44);
    hart->reservation = NO_RESERVATION;
}

/* The write takes the place of this instruction's own increment. */
static void write_minstret(struct hart *hart, uint64_t value)
{
    hart->csr.minstret =
        hart->csr.mcountinhibit & COUNTER_INSTRET ? value : value - (hart->retired + 1);
}

static void write_mcountinhibit(struct hart *hart, uint64_t value)
{
    struct csrs *csr = &hart->csr;
    uint64_t cycle = csr->mcycle + counted(hart, COUNTER_CYCLE);
    uint64_t instret = csr->minstret + counted(hart, COUNTER_INSTRET);

    csr->mcountinhibit = value & (COUNTER_CYCLE | COUNTER_INSTRET);
    csr->mcycle = cycle - counted(hart, COUNTER_CYCLE);
    csr->minstret = instret - counted(hart, COUNTER_INSTRET);
}

static void write_in_array(struct hart *hart, unsigned number, uint64_t value)
{
    if (is_pmpcfg(number))
        pmp_write_configs(&hart->pmp, 4 * (number - CSR_PMPCFG0), value);
    else if (among(number, CSR_PMPADDR0, PMP_ENTRIES))
        pmp_write_address(&hart->pmp, number - CSR_PMPADDR0, value);
}

void csr_write(struct hart *hart, unsigned number, uint64_t value)
{
    struct csrs *csr = &hart->csr;
    struct handler_csrs *handler = number < CSR_MSTATUS ? &csr->s : &csr->m;
    /* With Sstc on, the timer alone decides STIP. */
    uint64_t settable = S_INTERRUPTS & ~(csr->menvcfg & MENVCFG_STCE ? MIP_STIP : 0);

    /* clang-format off */
    switch (number) {
    case CSR_FFLAGS:                      write_fcsr(csr, csr->frm, value); break;
    case CSR_FRM:                         write_fcsr(csr, value, csr->fflags); break;
    case CSR_FCSR:                        write_fcsr(csr, value >> 5, value); break;

    case CSR_MSTATUS:                     write_mstatus(csr, value); break;
    case CSR_SSTATUS:                     write_bits(&csr->mstatus, SSTATUS_WRITABLE, value); break;
    case CSR_SATP:                        write_satp(hart, value); break;
    case CSR_MENVCFG:                     csr->menvcfg = value & (ENVCFG_FIOM | MENVCFG_STCE); break;
    case CSR_SENVCFG:                     csr->senvcfg = value & ENVCFG_FIOM; break;

    case CSR_MEDELEG:                     csr->medeleg = value & DELEGABLE_EXCEPTIONS; break;
    case CSR_MIDELEG:                     csr->mideleg = value & S_INTERRUPTS; break;
    case CSR_MIE:                         csr->mie = value & (M_INTERRUPTS | S_INTERRUPTS); break;
    case CSR_SIE:                         write_bits(&csr->mie, csr->mideleg, value); break;
    case CSR_MIP:                         write_bits(&csr->mip, settable, value); break;
    case CSR_SIP:                         write_bits(&csr->mip, csr->mideleg & BIT(INTERRUPT_S_SOFTWARE), value); break;
    case CSR_MTVEC:    case CSR_STVEC:    handler->tvec = value & ~BIT(1); break;
    case CSR_MSCRATCH: case CSR_SSCRATCH: handler->scratch = value; break;
    case CSR_MEPC:     case CSR_SEPC:     handler->epc = value & ~BIT(0); break;
    case CSR_MCAUSE:   case CSR_SCAUSE:   handler->cause = value; break;
    case CSR_MTVAL:    case CSR_STVAL:    handler->tval = value; break;

    case CSR_MCYCLE:                      csr->mcycle = value - counted(hart, COUNTER_CYCLE); break;
    case CSR_MINSTRET:                    write_minstret(hart, value); break;
    case CSR_STIMECMP:                    csr->stimecmp = value; break;
    case CSR_MCOUNTEREN:                  csr->mcounteren = (uint32_t)value; break;
    case CSR_SCOUNTEREN:                  csr->scounteren = (uint32_t)value; break;
    case CSR_MCOUNTINHIBIT:               write_mcountinhibit(hart, value); break;

    default:                              write_in_array(hart, number, value);
    }
    /* clang-format on */
    if (number == CSR_STIMECMP || number == CSR_MENVCFG)
        hart->port.timer_changed(hart);
}
