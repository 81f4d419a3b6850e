/* Stands in for whatever a device's wires lead to. */
#pragma once

#include "model/dev/board/wire.h"

static inline void note_level(void *level, unsigned pin, bool high)
{
    (void)pin;
    *(bool *)level = high;
}

static inline struct wire wire_to(bool *level)
{
    return (struct wire){note_level, level, 0};
}
