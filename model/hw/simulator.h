/* A small simulation kernel in the manner of SystemC. Modules talk through signals, and a signal
 * takes the value written to it only when every process that was due has run. */
#pragma once

#include "model/types.h"

#define MAX_MODULES 32

struct signal {
    uint64_t value, next;
    unsigned width;
    uint32_t readers; /* a bit for each module that is sensitive to it */
    struct signal_kernel *kernel;
    struct signal *next_written;
    bool written;
};

/* The first member of each module's own structure. */
struct module {
    struct signal_kernel *kernel;
    char *path; /* as in mmu.paging.tlb */
    uint32_t bit;
    void (*evaluate)(struct module *module); /* the combinational process */
    void (*clock)(struct module *module);    /* the clocked process */
};

/* Something that a waveform can show. */
struct named_value {
    const struct module *module;
    const char *name;
    int index; /* in an array, or -1 */
    unsigned width;
    const void *value;
};

/* A zeroed kernel is empty. */
struct signal_kernel {
    struct module *modules[MAX_MODULES];
    unsigned module_count;
    uint32_t due; /* modules that must be evaluated */
    struct signal *written;

    struct named_value *names;
    size_t name_count, name_capacity;
};

/* Evaluates and updates until no signal changes. */
void kernel_settle(struct signal_kernel *kernel);
/* A rising edge: every clocked process runs on the old values, and then all settles. */
void kernel_tick(struct signal_kernel *kernel);
void kernel_clear(struct signal_kernel *kernel);

struct module_type {
    size_t size;
    void (*evaluate)(struct module *module);
    void (*clock)(struct module *module);
};

/* Each returns a zeroed module, which belongs to the kernel. */
void *kernel_add_top(struct signal_kernel *kernel, const char *name, struct module_type type);
void *module_add(struct module *parent, const char *name, struct module_type type);

/* How a module uses a signal. Its combinational process runs when an INPUT or a REGISTER changes;
 * a SAMPLED one matters only to its clocked process. A child's output is its parent's INPUT. */
enum signal_use { INPUT, SAMPLED, OUTPUT, REGISTER = INPUT };

void module_add_signal(struct module *module, struct signal *signal, enum signal_use use,
                       const char *name, unsigned width);
/* A port may have no name, which keeps it out of waveforms. */
void module_bind(struct module *module, struct signal *signal, enum signal_use use,
                 const char *name);
/* Shows a word of a memory, which is too large to be made of signals. */
void module_show(struct module *module, const char *name, int index, unsigned width,
                 const void *value);

/* A module calls this when it has changed such a memory. */
static inline void module_wake(struct module *module)
{
    module->kernel->due |= module->bit;
}

static inline uint64_t get(const struct signal *signal)
{
    return signal->value;
}

static inline void set(struct signal *signal, uint64_t value)
{
    if (signal->next == value)
        return;
    signal->next = value;
    if (!signal->written) {
        signal->written = true;
        signal->next_written = signal->kernel->written;
        signal->kernel->written = signal;
    }
}

/* For a module's lists of ports, X(use, name), and of signals, X(use, name, width). */
#define DECLARE_PORT(use, name)          struct signal *name;
#define BIND_PORT(use, name)             module_bind(&self->module, self->ports.name, use, #name);
#define DECLARE_SIGNAL(use, name, width) struct signal name;
#define ADD_SIGNAL(use, name, width)                                                               \
    module_add_signal(&self->module, &self->name, use, #name, width);
