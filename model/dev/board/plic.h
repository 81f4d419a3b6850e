/* The platform-level interrupt controller, which passes devices' interrupts to one hart's M-mode
 * and S-mode. Zeroed, with its outputs connected, it is ready. */
#pragma once

#include "model/dev/board/wire.h"
#include "model/types.h"

enum { PLIC_SOURCES = 32 }; /* source 0 does not exist */
enum { PLIC_MACHINE, PLIC_SUPERVISOR, PLIC_CONTEXTS };

struct plic {
    struct plic_context {
        struct wire output;
        uint32_t enabled, threshold;
    } contexts[PLIC_CONTEXTS];
    uint32_t priorities[PLIC_SOURCES];
    uint32_t pending, claimed;
};

/* A source becomes pending each time that its wire is driven high, and not merely because the wire
 * stays high. That is QEMU's way, on which xv6 relies: it never silences its UART's transmitter. */
struct wire plic_input(struct plic *plic, unsigned source);

/* Whether a source, were it pending, would interrupt a context. */
bool plic_passes(const struct plic *plic, unsigned source, unsigned context);

/* False for an access that the device does not take. */
bool plic_load(struct plic *plic, uint64_t offset, unsigned size, uint64_t *value);
bool plic_store(struct plic *plic, uint64_t offset, unsigned size, uint64_t value);
