#include "model/cpu/privilege.h"

const char *privilege_name(enum privilege privilege)
{
    if (privilege == PRIVILEGE_USER)
        return "user";
    return privilege == PRIVILEGE_SUPERVISOR ? "supervisor" : "machine";
}

const char *cause_name(uint64_t cause)
{
    static const char *const interrupts[16] = {
        [INTERRUPT_S_SOFTWARE] = "supervisor software interrupt",
        [INTERRUPT_M_SOFTWARE] = "machine software interrupt",
        [INTERRUPT_S_TIMER] = "supervisor timer interrupt",
        [INTERRUPT_M_TIMER] = "machine timer interrupt",
        [INTERRUPT_S_EXTERNAL] = "supervisor external interrupt",
        [INTERRUPT_M_EXTERNAL] = "machine external interrupt",
    };
    static const char *const exceptions[16] = {
        [EXCEPTION_FETCH_ACCESS] = "instruction access fault",
        [EXCEPTION_ILLEGAL_INSTRUCTION] = "illegal instruction",
        [EXCEPTION_BREAKPOINT] = "breakpoint",
        [EXCEPTION_LOAD_MISALIGNED] = "misaligned load",
        [EXCEPTION_LOAD_ACCESS] = "load access fault",
        [EXCEPTION_STORE_MISALIGNED] = "misaligned store",
        [EXCEPTION_STORE_ACCESS] = "store access fault",
        [EXCEPTION_USER_ECALL] = "ecall from user mode",
        [EXCEPTION_SUPERVISOR_ECALL] = "ecall from supervisor mode",
        [EXCEPTION_MACHINE_ECALL] = "ecall from machine mode",
        [EXCEPTION_FETCH_PAGE_FAULT] = "instruction page fault",
        [EXCEPTION_LOAD_PAGE_FAULT] = "load page fault",
        [EXCEPTION_STORE_PAGE_FAULT] = "store page fault",
    };
    const char *name = (cause & CAUSE_INTERRUPT ? interrupts : exceptions)[cause % 16];

    return name ? name : "unknown cause";
}
