/* The vectors of testbench/open.vec, which were observed on Spike. The program carries them. */
#pragma once

#include "model/base/error.h"
#include "sim/engine/verify/script.h"

static inline bool spike_suits(const struct mmu_config *mmu)
{
    return mmu->mode <= MODE_SV57 && mmu->walker == BY_HARDWARE;
}

/* Those that the hardware has a mode for, one after another. The caller frees the steps. */
struct script spike_script(const struct mmu_config *mmu, uint64_t seed, struct error *error);
