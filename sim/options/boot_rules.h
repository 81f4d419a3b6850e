/* Where the options of `mmulab boot` differ from those of a run. */
#pragma once

#include "sim/options/options.h"

#define BOOT_MEMORY (128U << 20)
#define BOOT_ASIDS  65536U /* all that satp can hold, as on QEMU */

/* Why an option of `mmulab run` makes no sense in a boot. */
const char *boot_refusal(enum option_id id);

bool boot_options_check(const struct options *options, struct error *error);
