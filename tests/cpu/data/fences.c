/* Changes a mapping that the TLB has, runs FENCE, and prints which frame a load then reads.
 * FENCE has the address in a0, the next page's in a1, the ASID in a2, another in a3, and 0 in a4.
 */
#include "guest.h"

#define VA 0x40001008

#ifndef USES
#define USES 1
#endif
#ifndef FLAGS
#define FLAGS DATA
#endif

enum change { LEAF, POINTER, ROOT, UNMAP, PROTECT, CLEAN, AGE, GRANT };

__attribute__((noipa)) static void change_pte(volatile u64 *pte, u64 value)
{
    asm volatile("nop; the_store: sd %1, (%0)" : : "r"(pte), "r"(value) : "memory");
}

/* FENCE takes its operands from the registers of these arguments. */
// NOLINTNEXTLINE(misc-unused-parameters)
__attribute__((noipa)) static void fence(u64 va, u64 other_va, u64 asid, u64 other_asid, u64 zero)
{
    run("nop; the_fence: " FENCE);
}

__attribute__((noipa)) static u64 use(u64 va)
{
    u64 value = 0;

    if (CHANGE >= PROTECT)
        asm volatile("nop; the_use: amoor.d %0, zero, (%1)" : "+r"(value) : "r"(va) : "memory");
    else
        asm volatile("nop; the_use: ld %0, (%1)" : "+r"(value) : "r"(va) : "memory");
    return value;
}

int main(void)
{
    u64 *root = new_space(), *other = new_space();
    volatile u64 *pte = map(root, VA, FRAME(1), CHANGE == GRANT ? V | R | A : FLAGS);

    map(other, VA, FRAME(2), FLAGS);
    store(FRAME(1) + 8, 1);
    store(FRAME(2) + 8, 2);
    write_csr(satp, satp_for(root, 5));
    enter(SUPERVISOR);
    load(VA);

    if (CHANGE == ROOT)
        asm volatile("the_switch: csrw satp, %0" : : "r"(satp_for(other, 5)) : "memory");
    else if (CHANGE == POINTER)
        change_pte(pte_of(root, VA, 1), *pte_of(other, VA, 1));
    else
        // NOLINTNEXTLINE(misc-redundant-expression): CHANGE is chosen by the test
        change_pte(pte, CHANGE == LEAF      ? PTE(FRAME(2), FLAGS)
                        : CHANGE == UNMAP   ? 0
                        : CHANGE == GRANT   ? PTE(FRAME(1), DATA)
                        : CHANGE == PROTECT ? *pte & ~W
                        : CHANGE == CLEAN   ? *pte & ~D
                                            : *pte & ~A);
    fence(VA, VA + PAGE, 5, 6, 0);

    /* A load that is still in order must not hide the store that is not. */
    if (CHANGE >= PROTECT)
        load(VA);

    u64 frame = use(VA);

    for (int again = 1; again < USES; again++)
        use(VA);

    to_machine();
    print("frame ");
    print_hex(frame, "\n");
    return 0;
}
