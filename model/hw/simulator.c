#include "model/hw/simulator.h"

#include "model/base/allocate.h"

#include <assert.h>
#include <stdlib.h>

static void update(struct signal_kernel *kernel)
{
    for (struct signal *signal = kernel->written; signal; signal = signal->next_written) {
        if (signal->value != signal->next)
            kernel->due |= signal->readers;
        signal->value = signal->next;
        signal->written = false;
    }
    kernel->written = NULL;
}

void kernel_settle(struct signal_kernel *kernel)
{
    for (update(kernel); kernel->due; update(kernel)) {
        uint32_t due = kernel->due;

        for (kernel->due = 0; due; due &= due - 1) {
            struct module *module = kernel->modules[__builtin_ctz(due)];

            module->evaluate(module);
        }
    }
}

void kernel_tick(struct signal_kernel *kernel)
{
    for (unsigned i = 0; i < kernel->module_count; i++) {
        if (kernel->modules[i]->clock)
            kernel->modules[i]->clock(kernel->modules[i]);
    }
    kernel_settle(kernel);
}

void kernel_clear(struct signal_kernel *kernel)
{
    for (unsigned i = 0; i < kernel->module_count; i++) {
        free(kernel->modules[i]->path);
        free(kernel->modules[i]);
    }
    free(kernel->names);
    *kernel = (struct signal_kernel){0};
}

static struct module *add(struct signal_kernel *kernel, char *path, struct module_type type)
{
    struct module *module = allocate(1, type.size);

    assert(kernel->module_count < MAX_MODULES);
    *module = (struct module){kernel, path, 1U << kernel->module_count, type.evaluate, type.clock};
    kernel->modules[kernel->module_count++] = module;
    module_wake(module);
    return module;
}

void *kernel_add_top(struct signal_kernel *kernel, const char *name, struct module_type type)
{
    return add(kernel, copy_text(name), type);
}

void *module_add(struct module *parent, const char *name, struct module_type type)
{
    return add(parent->kernel, format_text("%s.%s", parent->path, name), type);
}

void module_add_signal(struct module *module, struct signal *signal, enum signal_use use,
                       const char *name, unsigned width)
{
    signal->kernel = module->kernel;
    signal->width = width;
    module_bind(module, signal, use, name);
}

void module_bind(struct module *module, struct signal *signal, enum signal_use use,
                 const char *name)
{
    if (use == INPUT)
        signal->readers |= module->bit;
    if (name)
        module_show(module, name, -1, signal->width, &signal->value);
}

void module_show(struct module *module, const char *name, int index, unsigned width,
                 const void *value)
{
    struct signal_kernel *kernel = module->kernel;

    kernel->names =
        make_room(kernel->names, kernel->name_count, &kernel->name_capacity, sizeof *kernel->names);
    kernel->names[kernel->name_count++] = (struct named_value){module, name, index, width, value};
}
