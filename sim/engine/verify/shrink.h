/* Cuts a script that fails down to as little as still does. */
#pragma once

#include "sim/engine/verify/script.h"

/* Plays a script. Returns 0 if it passes, or else the steps that were begun. Adds up the cycles. */
typedef size_t trial(void *context, const struct script *script, uint64_t *cycles);

void shrink(struct script *script, trial *steps_to_failure, void *context);
