/* Exceptions, delegation, and what each privilege may do. */
#include "guest.h"

static void ecalls_name_their_privilege(void)
{
    u64 here;

    EXPECT_TRAP(asm volatile("auipc %0, 0; ecall" : "=r"(here) : : "memory"), ECALL + MACHINE);
    EXPECT(caught.epc, here + 4);
    for (u64 mode = USER; mode <= SUPERVISOR; mode++) {
        enter(mode);
        EXPECT_FAULT(run("ecall"), ECALL + mode, 0);
        EXPECT(caught.status & MPP, mode << 11);
        to_machine();
    }
}

static void delegation_never_goes_down(void)
{
    write_csr(medeleg, BIT(ILLEGAL));
    EXPECT_FAULT(run(".word 0xffffffff"), ILLEGAL, 0xffffffff);
    EXPECT(caught.level, MACHINE);
    for (u64 mode = USER; mode <= SUPERVISOR; mode++) {
        set_csr(mstatus, SIE);
        enter(mode);
        EXPECT_TRAP(read_csr(mstatus), ILLEGAL);
        EXPECT(caught.level, SUPERVISOR);
        EXPECT(caught.status & (SPP | SPIE | SIE), mode << 8 | SPIE);
        EXPECT_TRAP(run("ecall"), ECALL + mode);
        EXPECT(caught.level, MACHINE);
        to_machine();
        EXPECT(read_csr(mstatus) & (SPP | SPIE | SIE), SPIE | SIE);
    }
    write_csr(medeleg, 0);
}

static void privileged_instructions_are_guarded(void)
{
    enter(USER);
    EXPECT_TRAP(run("sret"), ILLEGAL);
    EXPECT_TRAP(run("wfi"), ILLEGAL);
    EXPECT_TRAP(run("sfence.vma"), ILLEGAL);
    EXPECT_TRAP(read_csr(sscratch), ILLEGAL);
    to_machine();

    enter(SUPERVISOR);
    EXPECT_TRAP(run("mret"), ILLEGAL);
    EXPECT_NO_TRAP(run("sfence.vma; csrr zero, satp"));
    to_machine();

    set_csr(mstatus, TVM | TW | TSR);
    enter(SUPERVISOR);
    EXPECT_TRAP(run("sfence.vma"), ILLEGAL);
    EXPECT_TRAP(read_csr(satp), ILLEGAL);
    EXPECT_TRAP(run("wfi"), ILLEGAL);
    EXPECT_TRAP(run("sret"), ILLEGAL);
    to_machine();
    clear_csr(mstatus, TVM | TW | TSR);

    EXPECT_TRAP(write_csr(mhartid, 0), ILLEGAL);
    EXPECT_TRAP(read_csr(0x5c0), ILLEGAL);
}

static void counters_need_permission_from_above(void)
{
    for (u64 given = 0; given < 4; given++) {
        write_csr(mcounteren, given & 1);
        write_csr(scounteren, given >> 1);
        for (u64 mode = USER; mode <= SUPERVISOR; mode++) {
            enter(mode);
            EXPECT_TRAP(read_csr(cycle), (given | mode << 1) == 3 ? -1UL : ILLEGAL);
            EXPECT_TRAP(read_csr(instret), ILLEGAL);
            to_machine();
        }
    }
}

static void floating_point_is_off_until_it_is_turned_on(void)
{
    EXPECT_TRAP(run("fmv.d.x f0, zero"), ILLEGAL);
    EXPECT_TRAP(read_csr(fcsr), ILLEGAL);
    set_csr(mstatus, BIT(13));
    EXPECT_NO_TRAP(run("fmv.x.d zero, f0"));
    EXPECT(read_csr(mstatus) & (FS | BIT(63)), BIT(13));
    run("fmv.d.x f0, zero");
    EXPECT(read_csr(sstatus) & (FS | BIT(63)), FS | BIT(63));
}

static void nothing_is_at_most_addresses(void)
{
    EXPECT_FAULT(load(0x70000000000), LOAD_ACCESS, 0x70000000000);
    EXPECT_FAULT(store(0x70000000000, 0), STORE_ACCESS, 0x70000000000);
    EXPECT_FAULT(call(0x70000000000), FETCH_ACCESS, 0x70000000000);
    EXPECT_FAULT(load(BIT(56) + FRAME(0)), LOAD_ACCESS, BIT(56) + FRAME(0));
}

int main(void)
{
    ecalls_name_their_privilege();
    delegation_never_goes_down();
    privileged_instructions_are_guarded();
    counters_need_permission_from_above();
    floating_point_is_off_until_it_is_turned_on();
    nothing_is_at_most_addresses();
    return 0;
}
