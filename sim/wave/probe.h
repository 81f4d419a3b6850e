/* A signal that a waveform can show. */
#pragma once

#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

struct probe {
    const char *name; /* scopes separated by dots, as in mmu.walker.state_q */
    unsigned width;
    const void *value; /* little-endian, in (width + 7) / 8 bytes */
};

/* A waveform has only the first words of a long array. */
static inline bool probe_is_drawn(const struct probe *probe)
{
    const char *index = strrchr(probe->name, '[');

    return !index || strchr(index, '.') || strtoul(index + 1, NULL, 10) < 64;
}
