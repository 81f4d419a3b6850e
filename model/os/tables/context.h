/* Which address space the MMU is in, the ASIDs that tell spaces apart, and fences. */
#pragma once

#include "model/types.h"

#define NO_ASID UINT32_MAX

struct kernel;
struct process;

struct contexts {
    struct process *current; /* NULL once its space is gone */
    bool any_yet;
    uint64_t length;         /* in the MMU's length register */
    struct process **owners; /* by ASID */
    unsigned owned, hand;
    unsigned ever_used; /* ASIDs from here on have never been in the TLB */
};

void contexts_init(struct kernel *kernel);
void contexts_destroy(struct kernel *kernel);

void context_activate(struct process *process);
/* The process's space is about to be destroyed. */
void context_release(struct process *process);

/* An entry of the process's page table, wherever it is just now: in RAM, or in `registers` mode
 * perhaps in the MMU. */
pte_t context_read_pte(struct process *process, paddr_t entry);
void context_write_pte(struct process *process, paddr_t entry, pte_t pte);

void context_fence_page(struct process *process, page_t page);
/* Reaches cached pointers too. */
void context_fence_space(struct process *process);
