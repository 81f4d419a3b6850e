/* Interrupts, their order and delegation, the two timers, and the counters. */
#include "guest.h"

enum { SSI = 1, MSI = 3, STI = 5, MTI = 7, SEI = 9 };

#define INTERRUPT(n) (BIT(63) | (n))
#define MSIP         0x2000000
#define MTIMECMP     0x2004000
#define STCE         BIT(63)

static u64 taken_first(void)
{
    caught.cause = 0;
    write_csr(mie, -1);
    set_csr(mstatus, MIE);
    clear_csr(mstatus, MIE);
    return caught.cause;
}

static void interrupts_have_an_order(void)
{
    write_csr(mip, BIT(SSI) | BIT(STI) | BIT(SEI));
    store(MTIMECMP, 0);
    store_with(sw, MSIP, 1);
    EXPECT(taken_first(), INTERRUPT(MSI));
    store_with(sw, MSIP, 0);
    EXPECT(taken_first(), INTERRUPT(MTI));
    store(MTIMECMP, -1);
    EXPECT(taken_first(), INTERRUPT(SEI));
    clear_csr(mip, BIT(SEI));
    EXPECT(taken_first(), INTERRUPT(SSI));
    clear_csr(mip, BIT(SSI));
    EXPECT(taken_first(), INTERRUPT(STI));
    clear_csr(mip, BIT(STI));
    EXPECT(taken_first(), 0);
}

static void a_delegated_interrupt_waits_for_its_privilege(void)
{
    write_csr(mideleg, BIT(SSI));
    set_csr(mip, BIT(SSI));
    EXPECT(taken_first(), 0);
    EXPECT_NO_TRAP(enter(SUPERVISOR); run("wfi"));
    EXPECT(read_csr(sie), BIT(SSI));
    EXPECT_TRAP(set_csr(sstatus, SIE), INTERRUPT(SSI));
    EXPECT(caught.level, SUPERVISOR);
    clear_csr(sstatus, SIE);
    to_machine();

    write_csr(mie, BIT(SSI));
    EXPECT_TRAP(enter(USER), INTERRUPT(SSI));
    to_machine();
    clear_csr(mip, BIT(SSI));
}

static void a_vectored_handler_has_an_entry_for_each_interrupt(void)
{
    u64 handler = read_csr(mtvec);

    write_csr(mideleg, 0);
    write_csr(mtvec, handler - 4UL * STI + 1);
    set_csr(mip, BIT(STI));
    EXPECT(taken_first(), INTERRUPT(STI));
    clear_csr(mip, BIT(STI));
    write_csr(mtvec, handler);
}

static void wfi_lasts_until_the_timer(void)
{
    u64 due = read_csr(time) + 1000000;

    store(MTIMECMP, due);
    write_csr(mie, BIT(MTI));
    EXPECT_NO_TRAP(run("wfi"));
    EXPECT(read_csr(time) - due < 20, 1);
    store(MTIMECMP, -1);
}

static void sstc_gives_the_supervisor_a_timer(void)
{
    write_csr(mideleg, BIT(STI));
    write_csr(mcounteren, 2);
    enter(SUPERVISOR);
    EXPECT_TRAP(read_csr(0x14d), ILLEGAL);
    to_machine();
    set_csr(0x30a, STCE);
    enter(SUPERVISOR);

    u64 due = read_csr(time) + 500;

    write_csr(0x14d, due);
    EXPECT(read_csr(sip), 0);
    write_csr(sie, BIT(STI));
    set_csr(sstatus, SIE);
    // NOLINTNEXTLINE(bugprone-infinite-loop): time moves on
    EXPECT_TRAP(while (read_csr(time) < due){}, INTERRUPT(STI));
    EXPECT(read_csr(sip), BIT(STI));
    write_csr(0x14d, -1);
    EXPECT(read_csr(sip), 0);
    to_machine();
}

/* With --mem 100ns and --clock 20ns, a reference in Bare takes 1 + 5 cycles. */
static void counters_count_and_can_be_stopped(void)
{
    u64 before, after;

    asm volatile("csrr %0, minstret; nop; nop; csrr %1, minstret" : "=r"(before), "=r"(after));
    EXPECT(after - before, 3);
    asm volatile("csrr %0, mcycle; ld zero, (sp); csrr %1, mcycle" : "=r"(before), "=r"(after));
    EXPECT(after - before, 3 * 6);
    asm volatile("csrwi minstret, 7; csrr %0, minstret" : "=r"(after));
    EXPECT(after, 7);

    write_csr(mcountinhibit, 5);
    before = read_csr(mcycle) + read_csr(minstret);
    EXPECT(read_csr(mcycle) + read_csr(minstret), before);
    write_csr(mcountinhibit, 0);
    EXPECT(read_csr(mcycle) + read_csr(minstret) - before - 1 < 30, 1);
}

int main(void)
{
    interrupts_have_an_order();
    a_delegated_interrupt_waits_for_its_privilege();
    a_vectored_handler_has_an_entry_for_each_interrupt();
    wfi_lasts_until_the_timer();
    sstc_gives_the_supervisor_a_timer();
    counters_count_and_can_be_stopped();
    return 0;
}
