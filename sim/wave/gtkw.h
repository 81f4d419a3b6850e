/* A GTKWave save file (.gtkw): which signals to show, how, and from which moment. */
#pragma once

#include "sim/wave/wave_signals.h"

/* In the waveform's unit of time. */
struct wave_view {
    uint64_t start, length, marker;
};

void gtkw_write(FILE *file, const char *wave_path, const struct wave_signals *signals,
                struct wave_view view);
