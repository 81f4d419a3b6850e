/* Yosys and nextpnr, for an iCE40 HX8K. */
#pragma once

#include "model/config.h"
#include "sim/engine/verilog/invocation.h"
#include "sim/engine/verilog/sources.h"

struct flow {
    const char *rtl_dir; /* for messages; may be NULL */
    struct sources sources;
    char *script; /* for Yosys */
    uint64_t key; /* of all that the result depends on */
};

/* Each of `settings` is NAME=VALUE, and a later one overrides an earlier. The flow must be cleared
 * even after a failure. */
bool flow_plan(struct flow *flow, const struct invocation *settings, const char *rtl_dir,
               struct error *error);
void flow_clear(struct flow *flow);

/* Works in an empty folder, and leaves the logs and the netlist there. */
bool flow_run(const struct flow *flow, const char *folder, struct fpga_cost *cost,
              struct error *error);
