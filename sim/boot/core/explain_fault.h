/* --explain-faults */
#pragma once

#include "sim/boot/core/state.h"

/* Of the page fault that the reference in hand has just raised. */
void explain_fault(const struct core *core, const struct attempt *attempt);
