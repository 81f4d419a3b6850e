/* What --json says of a boot. */
#pragma once

#include "model/run.h"

#include <jansson.h>

/* Takes from a run's results what only mmulab's own OS could count, and adds the hart's figures. */
void boot_results_amend(json_t *results, const struct run_view *run);
