/* The twin's pin-level view as a device. */
#include "model/base/allocate.h"
#include "sim/engine/device/device.h"
#include "sim/engine/device/probe_list.h"

#include <stdlib.h>

struct twin {
    struct device device;
    struct signal_kernel kernel;
    struct mmu_module *top;
    struct probe_list probes;
};

static bool settle(struct device *device, struct mmu_pins *pins)
{
    struct twin *twin = CONTAINER_OF(device, struct twin, device);

    mmu_module_drive(twin->top, pins);
    kernel_settle(&twin->kernel);
    mmu_module_read(twin->top, pins);
    return true;
}

static bool tick(struct device *device, struct mmu_pins *pins)
{
    struct twin *twin = CONTAINER_OF(device, struct twin, device);

    kernel_tick(&twin->kernel);
    mmu_module_read(twin->top, pins);
    return true;
}

static void destroy(struct device *device)
{
    struct twin *twin = CONTAINER_OF(device, struct twin, device);

    kernel_clear(&twin->kernel);
    probe_list_clear(&twin->probes);
    free(twin);
}

static char *full_name(const struct named_value *named)
{
    if (named->index < 0)
        return format_text("%s.%s", named->module->path, named->name);
    return format_text("%s.%s[%d]", named->module->path, named->name, named->index);
}

struct device *twin_device_create(struct mmu *mmu, const char *scope)
{
    struct twin *twin = allocate(1, sizeof *twin);

    twin->top = mmu_module_add(&twin->kernel, scope, mmu);
    for (size_t i = 0; i < twin->kernel.name_count; i++) {
        const struct named_value *named = &twin->kernel.names[i];

        probe_list_add(&twin->probes, full_name(named), named->width, named->value);
    }
    twin->device = (struct device){settle, tick, destroy, .probes = twin->probes.probes,
                                   .probe_count = twin->probes.count};
    return &twin->device;
}
