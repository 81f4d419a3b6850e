/* What the MMU's modules pass to each other; the counterpart of rtl/mmu_defs.vh. */
#pragma once

#include "model/hw/parameters.h"
#include "model/hw/simulator.h"
#include "model/mmu_port.h"
#include "model/observer.h"

/* The flags of a translation, whatever the format of the PTE that it came from. */
enum flag {
    FLAG_R = 1 << 0,
    FLAG_W = 1 << 1,
    FLAG_X = 1 << 2,
    FLAG_U = 1 << 3,
    FLAG_G = 1 << 4,
    FLAG_D = 1 << 5,
};

#define FLAG_BITS 6
/* What the root table inherits: no limits, and not global. */
#define ROOT_FLAGS (FLAG_R | FLAG_W | FLAG_X | FLAG_U)

#define MODE_BARE 0

/* A leaf or, in the walk cache, a pointer. */
struct translation {
    uint64_t ppn;
    unsigned level, flags;
};

/* A request, with the context that was sampled along with it. */
struct request {
    vaddr_t va;
    enum access op;
    unsigned mode; /* mode_i */
    struct mmu_context context;
};

/* The same, as the registers of the top module that hold it. */
#define REQUEST_PORTS(X)                                                                           \
    X(INPUT, va_i)                                                                                 \
    X(INPUT, asid_i)                                                                               \
    X(INPUT, store_i)                                                                              \
    X(INPUT, fetch_i)                                                                              \
    X(INPUT, mode_i)                                                                               \
    X(INPUT, root_i)                                                                               \
    X(INPUT, length_i)                                                                             \
    X(INPUT, user_i)                                                                               \
    X(INPUT, sum_i)                                                                                \
    X(INPUT, mxr_i)                                                                                \
    X(INPUT, update_ad_i)

struct request_ports {
    REQUEST_PORTS(DECLARE_PORT)
};

static inline void request_bind(struct module *module, const struct request_ports *ports)
{
#define BIND(use, name) module_bind(module, ports->name, use, NULL);
    REQUEST_PORTS(BIND)
#undef BIND
}

static inline struct request request_at(const struct request_ports *ports)
{
    return (struct request){
        .va = get(ports->va_i),
        .op = get(ports->store_i)   ? ACCESS_STORE
              : get(ports->fetch_i) ? ACCESS_FETCH
                                    : ACCESS_LOAD,
        .mode = (unsigned)get(ports->mode_i),
        .context = {.root = get(ports->root_i),
                    .length = get(ports->length_i),
                    .asid = (unsigned)get(ports->asid_i),
                    .user = get(ports->user_i),
                    .sum = get(ports->sum_i),
                    .mxr = get(ports->mxr_i),
                    .update_ad = get(ports->update_ad_i)},
    };
}

static inline struct translation
translation_at(const struct signal *level, const struct signal *ppn, const struct signal *flags)
{
    return (struct translation){get(ppn), (unsigned)get(level), (unsigned)get(flags)};
}

static inline void set_translation(struct signal *level, struct signal *ppn, struct signal *flags,
                                   struct translation translation)
{
    set(level, translation.level);
    set(ppn, translation.ppn);
    set(flags, translation.flags);
}

static inline paddr_t physical_address(const struct mmu_parameters *parameters,
                                       struct translation leaf, vaddr_t va)
{
    unsigned offset_bits = parameters->offset_bits + leaf.level * parameters->index_bits;

    return leaf.ppn << parameters->offset_bits | low_bits(va, offset_bits);
}

/* The value of mode_i that a context asks for. */
static inline unsigned mode_for(const struct mmu_parameters *parameters,
                                const struct mmu_context *context)
{
    if (context->bare)
        return MODE_BARE;
    return widest_mode(parameters) - (context->levels ? parameters->levels - context->levels : 0);
}

/* How many levels a walk has under a value of mode_i. */
static inline unsigned walk_levels(const struct mmu_parameters *parameters, unsigned mode)
{
    return (unsigned)min_u64(parameters->levels, (mode & 3) + 3);
}
