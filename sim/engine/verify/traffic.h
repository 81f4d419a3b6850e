/* Random scripts. */
#pragma once

#include "sim/engine/verify/script.h"

/* Some hundreds or thousands of steps. A `tame` script keeps to small addresses, which make an
 * easier story. */
struct script random_script(const struct mmu_config *mmu, uint64_t seed, bool tame);
