/* --log: a row of CSV for each reference, written as it ends. */
#pragma once

#include "sim/host/output.h"
#include "sim/replay/machine.h"

struct log {
    struct observer observer;
    const struct config *config;
    struct output *output;
    struct error *error; /* set when a write fails, which stops the run */
    bool completed; /* by the latest attempt; a reference also ends when its process is killed */
};

void log_attach(struct log *log, struct machine *machine, const struct config *config,
                struct output *output, struct error *error);
