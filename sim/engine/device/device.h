/* An MMU seen at its pins: the Verilog, the twin, or the two in lockstep. */
#pragma once

#include "model/hw/mmu.h"
#include "sim/wave/probe.h"

struct device {
    /* Applies the inputs, and gives the outputs for this cycle. It may be repeated. */
    bool (*settle)(struct device *device, struct mmu_pins *pins);
    /* The rising edge, after a settle. It gives the outputs that follow from the new state. */
    bool (*tick)(struct device *device, struct mmu_pins *pins);
    void (*destroy)(struct device *device);
    /* A settle and a tick at the price of one, when no input but the request has changed since the
     * last settle. NULL where each half must be seen. */
    bool (*cycle)(struct device *device, struct mmu_pins *pins);

    /* The pins and, if they were asked for, the signals inside. */
    const struct probe *probes;
    size_t probe_count;

    /* After a false settle or tick. */
    char complaint[1024];
    const char *differing_pin; /* in lockstep; else NULL */
};

/* The pins of `mmu`, which must outlive the device. `scope` starts each probe's name. */
struct device *twin_device_create(struct mmu *mmu, const char *scope);

/* Takes over `verilog`, and compares it with a twin. The Verilog's probes come first. */
struct device *lockstep_device_create(const struct mmu_parameters *parameters,
                                      struct device *verilog, bool internals);
