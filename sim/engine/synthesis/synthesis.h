/* The size and speed of a design on an FPGA. A design is measured once, and then found in the
 * cache. Any thread may ask. */
#pragma once

#include "model/base/error.h"
#include "model/config.h"

struct design {
    const struct mmu_config *mmu;
    const char *rtl_dir;   /* modules that replace the built-in ones, or NULL */
    const char *overrides; /* parameters of the Verilog, as in "ASID_BITS=4,TIED=1", or NULL */
};

/* Returns the folder of the tools' logs, which lasts as long as the program, or NULL on a failure.
 * A latch is a failed check. */
const char *synthesize(struct design design, struct fpga_cost *cost, struct error *error);
