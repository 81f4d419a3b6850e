/* Turns one configuration of the Verilog into a shared object, or finds it in the cache. */
#pragma once

#include "sim/engine/verilog/invocation.h"
#include "sim/engine/verilog/sources.h"
#include "sim/engine/verilog/verilog_device.h"

/* Returns its path, which the caller frees, or NULL on a failure. */
char *verilog_compile(const struct sources *sources, const struct mmu_parameters *parameters,
                      const struct verilog_options *options, struct error *error);

/* A word -GNAME=VALUE for each parameter of rtl/mmu.v. */
void verilog_add_parameters(struct invocation *command, const struct mmu_parameters *parameters);
