/* Privileges and the causes of traps, numbered as in the RISC-V manual. */
#pragma once

#include "model/types.h"

enum privilege { PRIVILEGE_USER = 0, PRIVILEGE_SUPERVISOR = 1, PRIVILEGE_MACHINE = 3 };

enum interrupt {
    INTERRUPT_S_SOFTWARE = 1,
    INTERRUPT_M_SOFTWARE = 3,
    INTERRUPT_S_TIMER = 5,
    INTERRUPT_M_TIMER = 7,
    INTERRUPT_S_EXTERNAL = 9,
    INTERRUPT_M_EXTERNAL = 11,
};

enum exception {
    EXCEPTION_FETCH_ACCESS = 1,
    EXCEPTION_ILLEGAL_INSTRUCTION = 2,
    EXCEPTION_BREAKPOINT = 3,
    EXCEPTION_LOAD_MISALIGNED = 4,
    EXCEPTION_LOAD_ACCESS = 5,
    EXCEPTION_STORE_MISALIGNED = 6,
    EXCEPTION_STORE_ACCESS = 7,
    EXCEPTION_USER_ECALL = 8,
    EXCEPTION_SUPERVISOR_ECALL = 9,
    EXCEPTION_MACHINE_ECALL = 11,
    EXCEPTION_FETCH_PAGE_FAULT = 12,
    EXCEPTION_LOAD_PAGE_FAULT = 13,
    EXCEPTION_STORE_PAGE_FAULT = 15,
};

/* Set in the cause of an interrupt. */
#define CAUSE_INTERRUPT (UINT64_C(1) << 63)

struct trap {
    uint64_t cause, value; /* as in mcause and mtval */
    vaddr_t pc;
    enum privilege from;
};

/* "user", "supervisor" or "machine". */
const char *privilege_name(enum privilege privilege);
/* Such as "load page fault". */
const char *cause_name(uint64_t cause);

static inline bool is_page_fault(uint64_t cause)
{
    return cause == EXCEPTION_FETCH_PAGE_FAULT || cause == EXCEPTION_LOAD_PAGE_FAULT ||
           cause == EXCEPTION_STORE_PAGE_FAULT;
}
