/* A whole simulated computer: processor, MMU, RAM, disk and OS. Machines share nothing. */
#pragma once

#include "model/run.h"
#include "model/workload.h"
#include "sim/engine/engine.h"

struct machine;

/* The arguments must outlive the machine. It reports every later failure through `error`,
 * and an observer may set that to stop the run. Returns NULL on a failure. */
struct machine *machine_create(const struct config *config, const struct engine_options *options,
                               const struct workload *workload, struct error *error);
void machine_destroy(struct machine *machine);

/* It lasts as long as the machine. */
const struct run_view *machine_view(const struct machine *machine);

/* Runs to the end or to the limit; false on a failure. Data errors, failed expectations and leaks
 * do not stop it: they are counted. */
bool machine_run(struct machine *machine);
