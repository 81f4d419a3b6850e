/* An interrupt line, from a device to a pin of the PLIC or of the hart. */
#pragma once

#include <stdbool.h>

struct wire {
    void (*set_pin)(void *receiver, unsigned pin, bool high);
    void *receiver;
    unsigned pin;
};

static inline void wire_drive(const struct wire *wire, bool high)
{
    wire->set_pin(wire->receiver, wire->pin, high);
}
