/* The Verilog as a device. */
#pragma once

#include "model/base/error.h"
#include "sim/engine/device/device.h"

struct verilog_options {
    const char *rtl_dir;  /* or NULL */
    bool internals;       /* probes for every signal, at a cost in speed */
    bool stores;          /* at least for the TLBs and the page registers, which there must be */
    const char *coverage; /* a file for the count of each line that ran, or NULL */
    bool brief;           /* it will run for few cycles, so compile it quickly rather than well */
    bool quiet;           /* the warnings about these files have been shown already */
};

/* Returns NULL on a failure. */
struct device *verilog_device_create(const struct mmu_parameters *parameters,
                                     const struct verilog_options *options, struct error *error);
