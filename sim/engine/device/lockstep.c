/* The Verilog and the twin on the same inputs, with their outputs compared in every cycle. */
#include "model/base/allocate.h"
#include "sim/engine/device/device.h"
#include "sim/engine/device/probe_list.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

struct lockstep {
    struct device device;
    struct device *verilog, *twin;
    struct mmu_pins twin_pins;
    struct mmu mmu;
    struct probe_list probes;
    bool was_reset;

    /* What was accepted last, which decides whether the data pins mean anything. */
    bool loading, register_read;
};

/* A payload means something only while its valid is high. */
struct meaningful {
    bool ALWAYS, ANSWER, DONE, LOADED, REGISTER_READ, PTE_ACCESS, PTE_WRITE, DATA_ACCESS,
        DATA_WRITE;
};

static struct meaningful meaningful_pins(const struct lockstep *lockstep)
{
    const struct mmu_pins *pins = &lockstep->twin_pins;
    bool done = pins->resp_valid_o && pins->resp_outcome_o == OUTCOME_DONE;

    return (struct meaningful){
        .ALWAYS = true,
        .ANSWER = pins->resp_valid_o,
        .DONE = done,
        .LOADED = done && lockstep->loading && lockstep->mmu.parameters.cache_bytes,
        .REGISTER_READ = lockstep->register_read && lockstep->mmu.parameters.mode == MODE_REGISTERS,
        .PTE_ACCESS = pins->mem_req_valid_o,
        .PTE_WRITE = pins->mem_req_valid_o && pins->mem_req_write_o,
        .DATA_ACCESS = pins->data_req_valid_o,
        .DATA_WRITE = pins->data_req_valid_o && pins->data_req_write_o,
    };
}

static bool differ(struct device *device, const char *pin, uint64_t verilog, uint64_t twin)
{
    device->differing_pin = pin;
    snprintf(device->complaint, sizeof device->complaint,
             "lockstep found a difference: %s is 0x%" PRIx64 " in the Verilog and 0x%" PRIx64
             " in the twin",
             pin, verilog, twin);
    return false;
}

static bool compare(struct lockstep *lockstep, const struct mmu_pins *verilog)
{
    const struct mmu_pins *twin = &lockstep->twin_pins;
    struct meaningful meaningful = meaningful_pins(lockstep);

#define COMPARE(pin, width, when)                                                                  \
    if (meaningful.when && verilog->pin != twin->pin)                                              \
        return differ(&lockstep->device, #pin, verilog->pin, twin->pin);
    MMU_OUTPUTS(COMPARE)
#undef COMPARE
    return true;
}

static bool pass_on_complaint(struct device *device, const struct device *from)
{
    memcpy(device->complaint, from->complaint, sizeof device->complaint);
    return false;
}

static bool settle(struct device *device, struct mmu_pins *pins)
{
    struct lockstep *lockstep = CONTAINER_OF(device, struct lockstep, device);

    lockstep->twin_pins = *pins;
    lockstep->twin->settle(lockstep->twin, &lockstep->twin_pins);
    if (!lockstep->verilog->settle(lockstep->verilog, pins))
        return pass_on_complaint(device, lockstep->verilog);
    return !lockstep->was_reset || compare(lockstep, pins);
}

static bool tick(struct device *device, struct mmu_pins *pins)
{
    struct lockstep *lockstep = CONTAINER_OF(device, struct lockstep, device);

    if (pins->req_valid_i && pins->req_ready_o)
        lockstep->loading = pins->req_op_i != ACCESS_STORE;
    lockstep->register_read =
        pins->cmd_valid_i && pins->cmd_ready_o && pins->cmd_op_i == CMD_READ && !pins->rst_i;
    lockstep->was_reset |= pins->rst_i;
    lockstep->twin->tick(lockstep->twin, &lockstep->twin_pins);
    return lockstep->verilog->tick(lockstep->verilog, pins) ||
           pass_on_complaint(device, lockstep->verilog);
}

static void destroy(struct device *device)
{
    struct lockstep *lockstep = CONTAINER_OF(device, struct lockstep, device);

    lockstep->verilog->destroy(lockstep->verilog);
    lockstep->twin->destroy(lockstep->twin);
    mmu_destroy(&lockstep->mmu);
    probe_list_clear(&lockstep->probes);
    free(lockstep);
}

static void add_probes_of(struct probe_list *list, const struct device *device)
{
    for (const struct probe *probe = device->probes; probe < device->probes + device->probe_count;
         probe++)
        probe_list_add(list, copy_text(probe->name), probe->width, probe->value);
}

/* These lie side by side, so they cost little to record in every cycle. */
static void add_twin_pins(struct lockstep *lockstep, const struct mmu_parameters *parameters)
{
    const unsigned XLEN = parameters->xlen, PA_BITS = parameters->pa_bits,
                   ASID_BITS = parameters->asid_bits;

#define ADD_INPUT(pin, width)                                                                      \
    probe_list_add(&lockstep->probes, copy_text("twin." #pin), width, &lockstep->twin_pins.pin);
#define ADD_OUTPUT(pin, width, when) ADD_INPUT(pin, width)
    MMU_INPUTS(ADD_INPUT)
    MMU_OUTPUTS(ADD_OUTPUT)
}

struct device *lockstep_device_create(const struct mmu_parameters *parameters,
                                      struct device *verilog, bool internals)
{
    struct lockstep *lockstep = allocate(1, sizeof *lockstep);

    mmu_create(&lockstep->mmu, parameters);
    lockstep->verilog = verilog;
    lockstep->twin = twin_device_create(&lockstep->mmu, "twin");
    add_probes_of(&lockstep->probes, verilog);
    if (internals)
        add_probes_of(&lockstep->probes, lockstep->twin);
    else
        add_twin_pins(lockstep, parameters);
    lockstep->device = (struct device){settle, tick, destroy, .probes = lockstep->probes.probes,
                                       .probe_count = lockstep->probes.count};
    return &lockstep->device;
}
