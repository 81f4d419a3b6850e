/* How long page faults take: from the trap until the instruction completes. Meanwhile the kernel
 * may run other threads, which are told apart by their root table and their stack pointer. */
#pragma once

#include "model/cpu/privilege.h"

/* The oldest gives way, since a thread that is killed never comes back. */
#define MOST_OPEN_FAULTS 1024

struct open_fault {
    paddr_t root;
    uint64_t sp;
    enum privilege privilege, handler;
    vaddr_t pc;
    uint64_t traps;     /* one instruction may take several */
    cycles_t began_sum; /* over those traps */
};

struct fault_times {
    struct open_fault *retried; /* whose instruction is the next, or NULL */
    size_t count;
    struct open_fault open[MOST_OPEN_FAULTS];
};

struct core;

/* After any trap. */
void fault_times_trap(struct core *core);
/* After an mret or sret that ran with the privilege `from`. */
void fault_times_return(struct core *core, enum privilege from);
/* The `retried` instruction has completed. */
void fault_times_complete(struct core *core);

static inline void fault_times_forget(struct fault_times *times)
{
    times->retried = NULL;
    times->count = 0;
}
