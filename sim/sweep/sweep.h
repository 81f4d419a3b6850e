/* A sweep: its runs, what they read, and the results so far. */
#pragma once

#include "sim/sweep/grid.h"
#include "sim/sweep/playback.h"

struct result {
    struct counters counters;
    bool done;
    /* Belady's anomaly: the run with the next fewer frames, if it had fewer faults; else NULL. */
    const struct result *better_with_less;
    bool unbeaten; /* with --clock synth: see designs_mark */
};

struct sweep {
    struct grid grid;
    char *subject;    /* what runs, for titles */
    size_t processes; /* that start by themselves, before --copies */
    bool counts_only; /* --lru-curve: only references and page faults are known */

    FILE *recording;
    struct playback *playback;
    uint64_t fingerprint; /* of everything that the results depend on */

    struct result *results; /* one for each run */
    size_t done;
};

void sweep_free(struct sweep *sweep);

/* Takes over the recording, and makes the sweep ready to run. */
void sweep_use_recording(struct sweep *sweep, FILE *recording);

/* Makes one run in this process. */
bool sweep_run(const struct sweep *sweep, size_t run, struct counters *counters,
               struct error *error);
void sweep_store(struct sweep *sweep, size_t run, const struct counters *counters);

/* After all the runs: fails at the first with a data error, a failed expect= or a leak. */
bool sweep_checks_passed(const struct sweep *sweep, struct error *error);
