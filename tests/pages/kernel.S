# A kernel for the player's test. It turns on Sv39 with its own code in a 1G superpage, uses two
# small pages, and maps the second only when it faults.
    .option norvc
    .equ V, 0x01
    .equ RW, 0x07
    .equ RWX, 0x0f

    # Points entry `index` of `table` at `target`.
    .macro map table, index, target, flags
    lla  t0, \target
    srli t0, t0, 2
    ori  t0, t0, \flags
    lla  t1, \table
    sd   t0, 8 * \index(t1)
    .endm

    .globl _start
_start:
    li   t0, -1
    csrw pmpaddr0, t0
    csrwi pmpcfg0, 0x1f
    lla  t0, trap
    csrw mtvec, t0
    map  root, 2, _start, RWX
    map  root, 0, middle, V
    map  middle, 0, leaves, V
    map  leaves, 1, first, RW
    lla  t0, root
    srli t0, t0, 12
    li   t1, 8 << 60
    or   t0, t0, t1
    csrw satp, t0
    li   t0, 1 << 11
    csrw mstatus, t0
    lla  t0, supervisor
    csrw mepc, t0
    mret

supervisor:
    li   a0, 0x1008
    li   a1, 0x2010
    ld   a2, (a0)
    sd   a2, (a0)
    sd   a2, (a1)
    ecall

trap:
    csrr t0, mcause
    li   t1, 15
    bne  t0, t1, power_off
    map  leaves, 2, second, RW
    sfence.vma
    mret

power_off:
    li   t0, 0x100000
    li   t1, 0x5555
    sw   t1, (t0)

    .balign 4096
root:   .space 4096
middle: .space 4096
leaves: .space 4096
first:  .space 4096
second: .space 4096
