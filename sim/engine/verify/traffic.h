/* Random scripts. */
#pragma once

#include "sim/engine/verify/script.h"

/* A few thousand steps. A `tame` script keeps to small addresses, which make an easier story. */
struct script random_script(const struct mmu_config *mmu, uint64_t seed, bool tame);
