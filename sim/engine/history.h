/* The last cycles of a device's probes, kept so that a failure can be shown as a waveform. */
#pragma once

#include "model/base/error.h"
#include "model/types.h"
#include "sim/wave/probe.h"

#define HISTORY_CYCLES 256

struct history;

/* The probes must outlive it. */
struct history *history_create(const struct probe *probes, size_t count);
void history_destroy(struct history *history);

void history_record(struct history *history, cycles_t cycle);

/* Sets aside what has been recorded. A hang is found long after the cycles that explain it. */
void history_bookmark(struct history *history);
void history_rewind(struct history *history);

/* With `pin`, unless it is NULL, at the top of the layout. */
bool history_write(const struct history *history, const char *path, picoseconds_t clock,
                   const char *pin, struct error *error);
