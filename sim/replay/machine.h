/* A whole simulated computer: processor, MMU, RAM, disk and OS. Machines share nothing. */
#pragma once

#include "model/workload.h"
#include "sim/engine/engine.h"

struct machine;

/* The arguments must outlive the machine. It reports every later failure through `error`,
 * and an observer may set that to stop the run. Returns NULL on a failure. */
struct machine *machine_create(const struct config *config, const struct engine_options *options,
                               const struct workload *workload, struct error *error);
void machine_destroy(struct machine *machine);

/* Before the run. The observer must outlive it. */
void machine_observe(struct machine *machine, struct observer *observer);

/* Runs to the end or to the limit; false on a failure. Data errors, failed expectations and leaks
 * do not stop it: they are counted. */
bool machine_run(struct machine *machine);

/* These are current in any observer, and after the run. */
const struct counters *machine_counters(const struct machine *machine);
struct os_status machine_status(const struct machine *machine);
struct engine *machine_engine(const struct machine *machine);
/* The page that a frame holds, or NO_PAGE; also its process, if `process` is not NULL. */
page_t machine_page_in(const struct machine *machine, frame_t frame, const char **process);

/* After the run: every process that started, in order of pid. */
const struct process_result *machine_processes(const struct machine *machine, size_t *count);
