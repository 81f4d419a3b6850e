/* The signals hart.*, which a boot's waveform has in place of those of mmulab's own OS. */
#pragma once

#include "sim/boot/board.h"
#include "sim/wave/wave_file.h"
#include "sim/wave/wave_label.h"

struct boot_signals {
    vaddr_t pc;
    const char *symbol, *privilege;
    struct label trap;
    uint64_t traps;            /* those already seen */
    uint64_t trap_shown_until; /* a reference's number */
};

void boot_signals_add(struct boot_signals *signals, struct wave_file *file);
/* A recording begins, and earlier traps are no part of it. */
void boot_signals_begin(struct boot_signals *signals, const struct board *board);
void boot_signals_update(struct boot_signals *signals, const struct board *board);
