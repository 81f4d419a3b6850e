/* The hart's part in translation, in each mode up to WIDEST levels. */
#include "guest.h"

#define VA 0x40000000

static u64 *root;

static void supervisor_overrides_apply_at_once(void)
{
    store(FRAME(1), RET);
    map(root, VA, FRAME(1), DATA | X | U);
    EXPECT_FAULT(load(VA), LOAD_PAGE, VA);
    set_csr(sstatus, SUM);
    EXPECT(load(VA), RET);
    EXPECT_FAULT(call(VA), FETCH_PAGE, VA);
    clear_csr(sstatus, SUM);
    EXPECT_FAULT(load(VA), LOAD_PAGE, VA);

    map(root, VA, FRAME(1), V | X | A);
    set_csr(sstatus, MXR);
    EXPECT(load(VA), RET);
    clear_csr(sstatus, MXR);
    EXPECT_FAULT(load(VA), LOAD_PAGE, VA);
}

static u64 load_as(u64 privilege, u64 va)
{
    u64 value = 0;

    clear_csr(mstatus, MPP);
    asm volatile("csrs mstatus, %1; ld %0, (%2); csrc mstatus, %1"
                 : "+r"(value)
                 : "r"(MPRV | privilege << 11), "r"(va)
                 : "memory");
    return value;
}

/* A trap sets MPP to M, so the handler's own accesses are not translated. */
static void mprv_translates_data_but_not_fetches(void)
{
    store(FRAME(1), 11);
    map(root, VA, FRAME(1), DATA | U);
    to_machine();
    EXPECT(load_as(USER, VA), 11);
    EXPECT_FAULT(load_as(SUPERVISOR, VA), LOAD_PAGE, VA);
    EXPECT(load(FRAME(1)), 11);
    EXPECT_FAULT(load_as(USER, FRAME(1)), LOAD_PAGE, FRAME(1));
    EXPECT(load_as(MACHINE, FRAME(1)), 11);

    run("li t6, 1 << 17 | 1 << 11; csrs mstatus, t6; la t6, 1f; csrw mepc, t6");
    run("li t6, 1 << 12; csrc mstatus, t6; mret; 1: ecall");
    EXPECT(caught.status & (MPRV | MPP), SUPERVISOR << 11);
}

static void an_access_across_a_page_is_two(void)
{
    u64 edge = VA + PAGE;

    store(FRAME(4) - 8, 0);
    store(FRAME(9), 0);
    map(root, VA, FRAME(3), DATA);
    map(root, edge, FRAME(9), DATA);
    store(edge - 3, 0x8877665544332211);
    EXPECT(load(FRAME(4) - 8), 0x3322110000000000);
    EXPECT(load(FRAME(9)), 0x8877665544);
    EXPECT(load(edge - 3), 0x8877665544332211);
    EXPECT(load_with(lh, edge - 1), 0x4433);
    EXPECT(load(FRAME(4)), 0);

    map(root, edge, FRAME(9), V | R | A);
    EXPECT_FAULT(store(edge - 3, 0), STORE_PAGE, edge);
    EXPECT(load(edge - 3), 0x8877665544332211);
    map(root, edge, 0, 0);
    EXPECT_FAULT(load(edge - 1), LOAD_PAGE, edge);
    map(root, VA, 0, 0);
    EXPECT_FAULT(load(edge - 1), LOAD_PAGE, edge - 1);
}

static void so_is_an_instruction(void)
{
    u64 edge = VA + PAGE;

    store_with(sh, FRAME(4) - 2, RET);
    store_with(sh, FRAME(9), RET >> 16);
    map(root, VA, FRAME(3), V | X | A);
    map(root, edge, FRAME(9), V | X | A);
    store(FRAME(4), -1);
    EXPECT_NO_TRAP(call(edge - 2));
    store(FRAME(4), 0);

    map(root, edge, 0, 0);
    EXPECT_FAULT(call(edge - 2), FETCH_PAGE, edge);
    EXPECT(caught.epc, edge - 2);
    store_with(sh, FRAME(4) - 2, 0x8082); /* c.ret, which needs nothing of the next page */
    EXPECT_NO_TRAP(call(edge - 2));
}

static void atomics_are_stores(void)
{
    volatile u64 *pte = map(root, VA, FRAME(1), V | R | A);

    store(FRAME(1), 5);
    EXPECT_FAULT(atomic(amoadd.d, VA, 1), STORE_PAGE, VA);
    EXPECT(load_with(lr.d, VA), 5);
    EXPECT_FAULT(load_with(lr.d, VA); atomic(sc.d, VA, 1), STORE_PAGE, VA);
    map(root, VA, 0, 0);
    EXPECT_FAULT(atomic(amoswap.w, VA, 1), STORE_PAGE, VA);
    EXPECT_FAULT(load_with(lr.w, VA), LOAD_PAGE, VA);

    map(root, VA, FRAME(1), V | R | W | A);
    EXPECT(atomic(sc.d, VA, 1), 1);
    EXPECT(*pte & D, 0);
    if (SOFTWARE_AD) {
        EXPECT_FAULT(atomic(amoadd.d, VA, 2), STORE_PAGE, VA);
        EXPECT(*pte & D, 0);
        *pte |= D;
    }
    EXPECT(atomic(amoadd.d, VA, 2), 5);
    EXPECT(*pte & D, D);
    EXPECT(load(FRAME(1)), 7);

    EXPECT_FAULT(atomic(amoadd.d, VA + 4, 1), STORE_MISALIGNED, VA + 4);
    EXPECT_FAULT(load_with(lr.w, VA + 2), LOAD_MISALIGNED, VA + 2);
    load_with(lr.d, VA);
    run("ecall");
    EXPECT(atomic(sc.d, VA, 1), 1);
}

static void the_mode_in_satp_decides_which_addresses_exist(void)
{
    u64 top = BIT(11 + 9 * levels);

    store(FRAME(1), 21);
    map(root, -top, FRAME(1), DATA);
    map(root, top - PAGE, FRAME(1), DATA);
    EXPECT(load(-top) + load(top - PAGE), 42);
    EXPECT_FAULT(load(top), LOAD_PAGE, top);
    EXPECT_FAULT(load(-top - PAGE), LOAD_PAGE, -top - PAGE);
}

static void a_write_of_a_mode_that_is_lacking_is_dropped(void)
{
    u64 satp = read_csr(satp);

    for (u64 mode = 1; mode < 16; mode++) {
        if (mode < 8 || mode > WIDEST + 5)
            write_csr(satp, mode << 60 | 0x123);
        EXPECT(read_csr(satp), satp);
    }
}

int main(void)
{
    enter(SUPERVISOR);
    for (levels = 3; levels <= WIDEST; levels++) {
        root = new_space();
        write_csr(satp, satp_for(root, levels));
        run("sfence.vma");
        supervisor_overrides_apply_at_once();
        mprv_translates_data_but_not_fetches();
        an_access_across_a_page_is_two();
        so_is_an_instruction();
        atomics_are_stores();
        the_mode_in_satp_decides_which_addresses_exist();
        a_write_of_a_mode_that_is_lacking_is_dropped();
    }
    return 0;
}
