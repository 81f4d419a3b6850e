/* A signal that a waveform can show. */
#pragma once

struct probe {
    const char *name; /* scopes separated by dots, as in mmu.walker.state_q */
    unsigned width;
    const void *value; /* little-endian, in (width + 7) / 8 bytes */
};
