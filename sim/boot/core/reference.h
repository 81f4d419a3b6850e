/* One request to the MMU, with its counting and its events. */
#pragma once

#include "sim/boot/core/state.h"

/* Gives the engine the context for an access, unless it has that already. */
void reference_use_regime(struct core *core, enum access op);

/* Translates an address. `value` is the low byte of a store. After a success the caller makes the
 * access and calls reference_end. A failure has ended the reference and raised its exception. */
bool reference_begin(struct core *core, vaddr_t va, enum access op, uint8_t value, paddr_t *pa);
void reference_end(struct core *core, uint8_t value);
/* Ends it with an access fault at `va`, and returns false. */
bool reference_refuse(struct core *core, vaddr_t va);
