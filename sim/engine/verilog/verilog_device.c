#include "sim/engine/verilog/verilog_device.h"

#include "model/base/allocate.h"
#include "sim/engine/device/probe_list.h"
#include "sim/engine/verilog/shim.h"
#include "sim/engine/verilog/verilate.h"

#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>

struct verilog {
    struct device device;
    struct shim shim;
    struct instance *instance;
    struct sources sources;
    struct probe_list probes;
    const char *coverage;
};

static struct verilog *verilog_of(struct device *device)
{
    return CONTAINER_OF(device, struct verilog, device);
}

static bool complain(struct verilog *verilog)
{
    char *text = sources_translate(&verilog->sources, verilog->shim.complaint(verilog->instance));

    snprintf(verilog->device.complaint, sizeof verilog->device.complaint, "%s", text);
    free(text);
    return false;
}

static bool settle(struct device *device, struct mmu_pins *pins)
{
    struct verilog *verilog = verilog_of(device);

    return verilog->shim.settle(verilog->instance, pins) || complain(verilog);
}

static bool tick(struct device *device, struct mmu_pins *pins)
{
    struct verilog *verilog = verilog_of(device);

    return verilog->shim.tick(verilog->instance, pins) || complain(verilog);
}

static bool cycle(struct device *device, struct mmu_pins *pins)
{
    struct verilog *verilog = verilog_of(device);

    return verilog->shim.cycle(verilog->instance, pins) || complain(verilog);
}

static void destroy(struct device *device)
{
    struct verilog *verilog = verilog_of(device);

    if (verilog->instance)
        verilog->shim.destroy(verilog->instance, verilog->coverage);
    sources_clear(&verilog->sources);
    probe_list_clear(&verilog->probes);
    free(verilog);
}

/* The object is never unloaded: Verilator keeps data for each thread that has used it. */
static const struct shim *load(const struct sources *sources,
                               const struct mmu_parameters *parameters,
                               const struct verilog_options *options, struct error *error)
{
    char *path = verilog_compile(sources, parameters, options, error);
    void *object = path ? dlopen(path, RTLD_NOW | RTLD_LOCAL) : NULL;
    const struct shim *shim = object ? dlsym(object, SHIM_SYMBOL) : NULL;

    if (path && !shim)
        fail(error, "cannot load the compiled Verilog: %s; --engine model does without it",
             dlerror());
    free(path);
    return shim;
}

/* Leaves out the g_ labels of `generate if`, which say only that an optional part is there. */
static char *short_name(const char *name)
{
    char *text = copy_text(name), *label = text;

    while ((label = strstr(label, ".g_"))) {
        char *end = label + 1 + strcspn(label + 1, ".[");

        if (*end == '.')
            memmove(label, end, strlen(end) + 1);
        else
            label = end;
    }
    return text;
}

/* Names with __V in them are Verilator's own, and differ from version to version. */
static void add_probe(void *context, const char *name, unsigned width, const void *value)
{
    if (!strstr(name, "__V"))
        probe_list_add(context, short_name(name), width, value);
}

struct device *verilog_device_create(const struct mmu_parameters *parameters,
                                     const struct verilog_options *options, struct error *error)
{
    struct verilog *verilog = allocate(1, sizeof *verilog);
    const struct shim *shim = NULL;

    if (sources_load(&verilog->sources, options->rtl_dir, error))
        shim = load(&verilog->sources, parameters, options, error);
    if (!shim) {
        destroy(&verilog->device);
        return NULL;
    }
    verilog->shim = *shim;
    verilog->coverage = options->coverage;
    verilog->instance = shim->create();
    shim->each_signal(verilog->instance, add_probe, &verilog->probes);
    verilog->device = (struct device){settle,
                                      tick,
                                      destroy,
                                      options->rtl_dir ? NULL : cycle,
                                      .probes = verilog->probes.probes,
                                      .probe_count = verilog->probes.count};
    return &verilog->device;
}
