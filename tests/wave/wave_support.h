/* Reads waveforms back. */
#pragma once

#include "tests/support/support.h"

/* The text of a VCD file. An FST file goes through GTKWave's fst2vcd. */
const char *wave_text(const char *path);

/* A signal's changes, as "time=value time=value", with the values as VCD spells them but without
 * leading zeros. */
const char *wave_changes(const char *vcd, const char *signal);

/* What waves/values prints, without the newline. `how` is "", "cycles" or "when OTHER". */
const char *wave_values(const char *path, const char *signal, const char *how);
