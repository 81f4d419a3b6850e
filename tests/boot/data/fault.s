# In S-mode with Sv39, the load at `touch` faults once. The handler maps the page and returns.
    li t0, -1
    csrw pmpaddr0, t0
    csrwi pmpcfg0, 0x1f
    lla t0, handler
    csrw mtvec, t0
    lla t0, root
    srli t0, t0, 12
    li t1, 8 << 60
    or t0, t0, t1
    csrw satp, t0
    li t0, 1 << 11
    csrw mstatus, t0
    lla t0, kernel
    csrw mepc, t0
    mret
kernel:
    lui a0, 0x40000
touch:
    ld a1, 0(a0)
    pass
handler:
    lla t0, root
    ld t1, 16(t0)
    sd t1, 8(t0)
    sfence.vma
    mret

.data
.balign 4096
root: # three gigapages: the devices, none, and the RAM
    .dword 0xcf, 0, 0x200000cf
