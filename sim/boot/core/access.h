/* The hart's fetches, loads and stores. This is the core's side of docs/synthesis.md: it splits an
 * access at the end of a page, and PMP and the map of memory judge each answer. */
#pragma once

#include "sim/boot/core/state.h"

/* The hart's port. */
bool access_load(struct hart *hart, vaddr_t va, unsigned size, uint64_t *value);
bool access_store(struct hart *hart, vaddr_t va, unsigned size, uint64_t value);
bool access_modify(struct hart *hart, vaddr_t va, const struct amo *amo, uint64_t *old);
void access_fence(struct hart *hart, struct fence fence);

/* The instruction at the pc. If it is compressed, the upper half means nothing. */
bool access_fetch(struct core *core, uint32_t *bits);

bool access_guard_walk(struct bus_guard *guard, paddr_t address, enum access op);
/* After anything that may have changed a CSR or the privilege. */
void access_follow_hart(struct core *core);
