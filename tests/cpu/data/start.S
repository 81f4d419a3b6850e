/* What every guest has: a stack, open PMP, and handlers that note a trap and go on after it. */
    .section .text.start
    .globl _start
_start:
    la sp, stack_end
    la t0, machine_handler
    csrw mtvec, t0
    la t0, supervisor_handler
    csrw stvec, t0
    li t0, -1
    csrw pmpaddr15, t0
    li t0, 0x1f << 56
    csrw pmpcfg2, t0
    call main
    j power_off

/* Fills in `caught`. After an interrupt it disables them all; after a fetch that failed it returns
 * to the caller; after any other exception it skips 4 bytes. Only t5 and t6 change. */
.macro HANDLER mode, level
    la t6, caught
    li t5, \level
    sd t5, 0(t6)
    csrr t5, \mode\()tval
    sd t5, 16(t6)
    csrr t5, \mode\()epc
    sd t5, 24(t6)
    csrr t5, \mode\()status
    sd t5, 32(t6)
    csrr t5, \mode\()cause
    sd t5, 8(t6)
    bltz t5, 2f
    li t6, 1 << 1 | 1 << 12
    srl t6, t6, t5
    andi t6, t6, 1
    mv t5, ra
    bnez t6, 1f
    csrr t5, \mode\()epc
    addi t5, t5, 4
1:  csrw \mode\()epc, t5
    \mode\()ret
2:  csrw \mode\()ie, zero
    \mode\()ret
.endm

    .align 2
    .globl supervisor_handler
supervisor_handler:
    HANDLER s, 1

/* An ebreak with t6 = -1 asks for M-mode. */
    .align 2
    .globl machine_handler
machine_handler:
    csrr t5, mcause
    addi t5, t5, -3
    addi t6, t6, 1
    or t5, t5, t6
    bnez t5, 3f
    csrr t5, mepc
    jr 4(t5)
3:  HANDLER m, 3

    .bss
    .align 4
    .skip 16384
stack_end:
