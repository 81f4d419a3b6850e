/* The board's devices, wired to each other and to the hart, each at its address. */
#pragma once

#include "model/dev/board/clint.h"
#include "model/dev/board/plic.h"
#include "model/dev/board/verdict.h"
#include "model/dev/board/virtio_disk.h"
#include "sim/boot/core/core.h"

struct devices {
    const struct config *config;
    struct core *core;
    struct ram *ram;
    struct timers *timers;
    struct serial_port *console;
    struct drive *drive; /* NULL if there is none */

    struct clint clint;
    struct plic plic;
    struct uart uart;
    struct virtio_disk disk;
    struct verdict verdict; /* the first that the guest gave */
};

/* Once the first group of members is filled in. */
void devices_connect(struct devices *devices);

/* False if nothing at that address takes the access. */
bool devices_load(struct devices *devices, paddr_t address, unsigned size, uint64_t *value);
bool devices_store(struct devices *devices, paddr_t address, unsigned size, uint64_t value);

/* Whether any of these lines, given as in mie, may rise while the hart does nothing. */
bool devices_may_interrupt(const struct devices *devices, uint64_t lines);

/* Ends the run, if it is a verdict at all. */
void devices_accept(struct devices *devices, struct verdict verdict);
