/* --walker software: the TLB miss handler. */
#pragma once

#include "model/types.h"

struct kernel;
struct process;

/* Walks the table and writes the TLB. False if the access is a page fault instead. */
bool refill_tlb(struct process *process, vaddr_t va, enum access op);
/* Counts and times one of the handler's memory accesses like the hardware walker's. */
void refill_account(struct kernel *kernel, paddr_t entry, pte_t pte, bool write);
