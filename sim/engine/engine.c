#include "sim/engine/engine.h"

#include "model/base/allocate.h"
#include "sim/engine/driver.h"
#include "sim/engine/model_engine.h"
#include "sim/engine/verilog/verilog_device.h"

static struct engine *create_model(const struct engine_setup *setup,
                                   const struct mmu_parameters *parameters, const struct bus *bus)
{
    if (!setup->options->probes && !setup->options->step_idle)
        return model_engine_create(parameters, bus, setup->options->stores);

    struct transactor *transactor = allocate(1, sizeof *transactor);

    transactor_create(transactor, parameters, bus);
    return driver_create(setup, parameters, bus, twin_device_create(&transactor->mmu, "mmu"),
                         transactor);
}

struct engine *engine_create(const struct engine_setup *setup)
{
    const struct engine_options *options = setup->options;
    struct mmu_parameters parameters = mmu_parameters_for(setup->mmu);
    struct bus bus = {*setup->ram,     setup->memory_cycles, parameters.xlen / 8,
                      setup->counters, setup->observers,     setup->guard};

    if (options->kind == ENGINE_MODEL)
        return create_model(setup, &parameters, &bus);

    /* Whoever is writing Verilog needs its signals in the waveform of a failure. */
    struct verilog_options verilog = {
        .rtl_dir = options->rtl_dir,
        .internals = options->probes || options->rtl_dir,
        .stores = options->stores && (parameters.tlb_entries || parameters.l2_tlb_entries ||
                                      parameters.mode == MODE_REGISTERS)};
    struct device *device = verilog_device_create(&parameters, &verilog, setup->error);

    if (!device)
        return NULL;
    if (options->kind == ENGINE_LOCKSTEP)
        device = lockstep_device_create(&parameters, device, verilog.internals);
    return driver_create(setup, &parameters, &bus, device, NULL);
}
