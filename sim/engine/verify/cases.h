/* The directed cases: scripts that aim at one kind of fault each. */
#pragma once

#include "sim/engine/verify/script.h"

struct directed_case {
    const char *name;
    void (*write)(struct author *author);
};

/* Those that suit the hardware, one at a time. NULL after the last. */
const struct directed_case *directed_case(const struct mmu_config *mmu, size_t index);

/* It goes through the case several times, with memory and the processor slower each time. */
struct script directed_script(const struct mmu_config *mmu, const struct directed_case *chosen,
                              uint64_t seed);
