/* --walker software: the TLB miss handler. */
#pragma once

#include "model/types.h"

struct process;

/* Walks the table and writes the TLB. False if the access is a page fault instead. */
bool refill_tlb(struct process *process, vaddr_t va, enum access op);
