/* PMP judges the processor's accesses and the walker's. Entry 15 allows everything else. */
#include "guest.h"

enum { PR = 1, PW = 2, PX = 4, TOR = 8, NA4 = 16, NAPOT = 24, LOCK = 128 };

#define VA 0x40000000

static void protect_page(u64 page, u64 rights)
{
    to_machine();
    write_csr(pmpaddr0, page >> 2 | 0x1ff);
    write_csr(pmpcfg0, NAPOT | rights);
    run("sfence.vma");
    enter(SUPERVISOR);
}

static void each_right_is_separate(void)
{
    store(FRAME(1), RET);
    for (u64 rights = 0; rights < 8; rights++) {
        if ((rights & (PR | PW)) == PW)
            continue;
        protect_page(FRAME(1), rights);
        EXPECT_NO_TRAP(load(FRAME(1) - 8); load(FRAME(2)));
        EXPECT_TRAP(load(FRAME(2) - 8), rights & PR ? -1UL : LOAD_ACCESS);
        EXPECT_TRAP(store(FRAME(1), RET), rights & PW ? -1UL : STORE_ACCESS);
        EXPECT_TRAP(atomic(amoor.d, FRAME(1), 0), rights & PW ? -1UL : STORE_ACCESS);
        EXPECT_TRAP(call(FRAME(1)), rights & PX ? -1UL : FETCH_ACCESS);
        to_machine();
        EXPECT_NO_TRAP(load(FRAME(1)));
    }
}

static void the_first_match_must_hold_the_whole_access(void)
{
    write_csr(pmpaddr0, (FRAME(1) + 0x20) >> 2);
    write_csr(pmpaddr1, (FRAME(1) + 0x10) >> 2);
    write_csr(pmpaddr2, (FRAME(1) + 0x40) >> 2);
    write_csr(pmpcfg0, (NA4 | PR) | TOR << 16);
    enter(USER);
    EXPECT_NO_TRAP(load(FRAME(1) + 0x08); load(FRAME(1) + 0x40); load_with(lw, FRAME(1) + 0x20));
    EXPECT_FAULT(load_with(lb, FRAME(1) + 0x10), LOAD_ACCESS, FRAME(1) + 0x10);
    EXPECT_FAULT(load_with(lb, FRAME(1) + 0x3f), LOAD_ACCESS, FRAME(1) + 0x3f);
    EXPECT_TRAP(load(FRAME(1) + 0x20), LOAD_ACCESS);
    EXPECT_TRAP(load(FRAME(1) + 0x0c), LOAD_ACCESS);
    to_machine();
}

static void the_walker_needs_rights_too(void)
{
    u64 *root = new_space();
    volatile u64 *pte = map(root, VA, FRAME(1), V | R | W | X);

    write_csr(satp, satp_for(root, 0));
    protect_page((u64)pte, 0);
    EXPECT_FAULT(load(VA + 8), LOAD_ACCESS, VA + 8);
    EXPECT_FAULT(store(VA + 8, 0), STORE_ACCESS, VA + 8);
    EXPECT_FAULT(call(VA), FETCH_ACCESS, VA);
    protect_page((u64)pte, PR);
    EXPECT_FAULT(load(VA), LOAD_ACCESS, VA);
    EXPECT(*pte & A, 0);
    protect_page((u64)pte, PR | PW);
    EXPECT_NO_TRAP(load(VA));
    protect_page(FRAME(1), 0);
    EXPECT_FAULT(load(VA), LOAD_ACCESS, VA);
    EXPECT_FAULT(load(VA), LOAD_ACCESS, VA); /* now from the TLB */
    to_machine();
    write_csr(satp, 0);
}

static void with_no_match_only_machine_mode_may(void)
{
    write_csr(pmpcfg0, 0);
    write_csr(pmpaddr14, 0);
    write_csr(pmpaddr15, FRAME(0) >> 2);
    write_csr(pmpcfg2, (u64)(TOR | PR | PW | PX) << 56);
    EXPECT_NO_TRAP(load(FRAME(0)));
    enter(SUPERVISOR);
    EXPECT_TRAP(load(FRAME(0)), LOAD_ACCESS);
    to_machine();
}

static void a_locked_entry_binds_machine_mode_for_good(void)
{
    store(FRAME(1), 1);
    write_csr(pmpaddr0, FRAME(1) >> 2);
    write_csr(pmpaddr1, FRAME(2) >> 2);
    write_csr(pmpcfg0, (LOCK | TOR | PR) << 8);
    EXPECT_TRAP(store(FRAME(1), 2), STORE_ACCESS);
    write_csr(pmpcfg0, 0);
    write_csr(pmpaddr0, FRAME(2) >> 2);
    write_csr(pmpaddr1, 0);
    EXPECT_TRAP(store(FRAME(1), 2), STORE_ACCESS);
    EXPECT(load(FRAME(1)), 1);
}

int main(void)
{
    each_right_is_separate();
    the_first_match_must_hold_the_whole_access();
    the_walker_needs_rights_too();
    with_no_match_only_machine_mode_may();
    a_locked_entry_binds_machine_mode_for_good();
    return 0;
}
