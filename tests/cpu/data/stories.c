/* Short runs whose figures or messages the test knows. STORY chooses one. */
#include "guest.h"

#define VA 0x40001008

enum story {
    SERVED,
    GIVEN_UP,
    NEVER_MENDED,
    EXPLAINED,
    NO_HANDLER,
    BAD_STACK,
    NO_PMP,
    DEAF,
    NO_TIMER,
    BUSY
};

/* Five instructions with one store, which maps the page: its PTE is at a1, and a2 is the value. */
void mapping_handler(void);
asm(".text; .align 2; mapping_handler: sd a2, (a1); sfence.vma; nop; nop; sret\n"
    "stacking_handler: addi sp, sp, -8; addi sp, sp, 8; the_push: sd ra, (zero); mret");
void stacking_handler(void);

__attribute__((noipa)) static void touch(u64 va, volatile u64 *pte, u64 value)
{
    (void)va, (void)pte, (void)value;
    run("nop; the_touch: ld zero, (a0)");
}

static void fault_and_go_on(void)
{
    u64 *root = new_space();
    volatile u64 *pte = map(root, VA, 0, 0);

    write_csr(satp, satp_for(root, 0));
    if (STORY != GIVEN_UP) {
        write_csr(stvec, mapping_handler);
        write_csr(medeleg, BIT(LOAD_PAGE));
    }
    enter(SUPERVISOR);
    touch(VA, pte, STORY == NEVER_MENDED ? 0 : PTE(FRAME(1), DATA));
    *pte = PTE(FRAME(1), DATA);
    run("sfence.vma");
    touch(VA, pte, 0);
}

static void break_each_rule(void)
{
    static const u64 leaves[] = {0, V | W, V, DATA | BIT(60), DATA | U, V | X | A, V | R};
    u64 *root = new_space();

    write_csr(satp, satp_for(root, 3));
    enter(SUPERVISOR);
    for (unsigned i = 0; i < sizeof leaves / sizeof *leaves; i++) {
        map(root, VA, FRAME(1), leaves[i]);
        touch(VA, 0, 0);
    }
    map(root, VA, FRAME(1), V | R | A);
    load(VA);
    store(VA, 0);
    call(VA);
    *pte_of(root, VA, 1) |= A;
    run("sfence.vma");
    load(VA);
    *pte_of(root, VA, 1) = PTE(FRAME(1), DATA);
    load(VA);
    load(BIT(40));
}

/* Sweeps over more pages than a TLB holds, in a changing order, with timer interrupts. */
static void keep_the_tlb_busy(void)
{
    u64 *root = new_space(), sum = 1;

    for (u64 page = 0; page < 40; page++)
        map(root, VA + page * PAGE, FRAME(page), V | R | W | X | (page % 7 ? 0 : G));
    store(FRAME(0), RET);
    write_csr(satp, satp_for(root, 1));
    set_csr(0x30a, BIT(63));
    write_csr(mcounteren, 7);
    write_csr(mideleg, BIT(5));
    enter(SUPERVISOR);
    set_csr(sstatus, SIE);
    for (u64 i = 0; i < 3000; i++) {
        u64 page = (sum >> 20) % (i % 64 < 48 ? 15 : 39);

        sum = sum * 6364136223846793005 + load(VA + page * PAGE + 4084) + read_csr(cycle);
        store(VA + (page + i % 2) * PAGE + 64, sum + caught.epc);
        sum += caught.epc;
        if (i % 5 == 0)
            call(VA - 8);
        if (i % 37 == 0) {
            write_csr(0x14d, read_csr(time) + sum % 64);
            write_csr(sie, BIT(5));
        }
        if (i % 101 == 0)
            asm volatile("sfence.vma %0" : : "r"(VA + page * PAGE) : "memory");
    }
    to_machine();
    print_hex(sum, "\n");
}

int main(void)
{
    if (STORY <= NEVER_MENDED)
        fault_and_go_on();
    if (STORY == EXPLAINED)
        break_each_rule();
    if (STORY == BUSY)
        keep_the_tlb_busy();
    if (STORY == NO_HANDLER || STORY == BAD_STACK || STORY == NO_PMP)
        write_csr(mtvec, STORY == BAD_STACK ? stacking_handler : 0);
    if (STORY == NO_PMP) {
        write_csr(pmpcfg2, 0);
        enter(SUPERVISOR);
    }
    if (STORY == NO_HANDLER || STORY == BAD_STACK)
        run("the_call: ecall");
    if (STORY == DEAF)
        store(0x2004000, 1000000);
    if (STORY == NO_TIMER) {
        store(0x2004000, -1);
        write_csr(mie, BIT(7));
    }
    if (STORY == DEAF || STORY == NO_TIMER)
        run("the_wait: wfi");
    return 0;
}
