/* Takes a device through single cycles, with memory on its ports. It stops for good at a lockstep
 * difference, a hang or a wild write, and reports that with a waveform. */
#pragma once

#include "sim/engine/device/device.h"
#include "sim/engine/engine.h"
#include "sim/engine/history.h"
#include "sim/engine/responder.h"

struct clocking {
    struct mmu_pins pins;
    struct device *device;
    struct responder responder;
    struct engine_setup setup;
    struct history *history; /* NULL where nothing should ever go wrong */
    bool foreign;            /* a user's design, whose outputs may follow its inputs at once */
    bool served;             /* memory has had its turn in this cycle */
    bool stopped;

    /* Of the attempt or command in hand. */
    cycles_t age, unhelped; /* unhelped: cycles in which memory had nothing to do */
    uint64_t accesses;
};

/* Takes over the device, and resets it. */
void clocking_create(struct clocking *clocking, const struct engine_setup *setup,
                     const struct mmu_parameters *parameters, const struct bus *bus,
                     struct device *device);
void clocking_destroy(struct clocking *clocking);

/* Reports a failure in the present cycle, and returns false. */
bool clocking_fail(struct clocking *clocking, const char *what);
/* Looks for a hang; `awaited` is the pin that should rise. */
bool clocking_may_wait(struct clocking *clocking, const char *awaited);
void clocking_record(struct clocking *clocking);

static inline void clocking_begin(struct clocking *clocking)
{
    clocking->age = clocking->unhelped = clocking->accesses = 0;
}

/* Gives the outputs of this cycle, and its use in responder.use. It may be repeated. */
static inline bool clocking_settle(struct clocking *clocking)
{
    struct device *device = clocking->device;
    struct mmu_pins *pins = &clocking->pins;
    struct responder *responder = &clocking->responder;

    if (!clocking->served) {
        clocking->served = true;
        responder->use = CYCLES_LOOKUP;
        if (clocking->foreign && !device->settle(device, pins))
            return clocking_fail(clocking, device->complaint);
        if (responder_has_work(responder, pins)) {
            if (!responder_serve(responder, pins))
                return clocking_fail(clocking, responder->complaint);
        } else if (clocking->foreign) {
            return true;
        }
    }
    return device->settle(device, pins) || clocking_fail(clocking, device->complaint);
}

static inline bool clocking_tick(struct clocking *clocking)
{
    struct device *device = clocking->device;

    if (clocking->history)
        clocking_record(clocking);
    if (!device->tick(device, &clocking->pins))
        return clocking_fail(clocking, device->complaint);
    responder_release(&clocking->pins);
    clocking->served = false;
    clocking->age++;
    return true;
}
