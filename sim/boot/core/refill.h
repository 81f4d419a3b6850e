/* --walker software. RISC-V has no trap for a TLB miss, so the core serves it as firmware would,
 * unseen by the kernel, at the cost that the pager's own handler has. */
#pragma once

#include "sim/boot/core/state.h"

/* OUTCOME_DONE if the TLB now has the page; otherwise the fault to raise. */
enum outcome refill_as_firmware(struct core *core, vaddr_t va, enum access op);
