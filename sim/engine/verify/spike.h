/* The vectors of testbench/open.vec, which were observed on Spike. The program carries them. */
#pragma once

#include "model/base/error.h"
#include "sim/engine/verify/script.h"

/* Those that the hardware has a mode for, one after another. The script is empty if there are none.
 * The caller frees its steps. */
struct script spike_script(const struct mmu_config *mmu, uint64_t seed, struct error *error);
