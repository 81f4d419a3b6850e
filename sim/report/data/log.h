/* --log: a row of CSV for each reference, written as it ends. */
#pragma once

#include "model/run.h"
#include "sim/host/output.h"

struct log {
    struct observer observer;
    const struct run_view *run;
    struct output *output;
    struct error *error; /* set when a write fails, which stops the run */
    bool completed; /* by the latest attempt; a reference also ends when its process is killed */
    uint64_t untranslated; /* in a boot, as of the previous row */
};

/* With `after_warm_up` the rows begin only where the counters do. */
void log_attach(struct log *log, const struct run_view *run, struct output *output,
                bool after_warm_up, struct error *error);
