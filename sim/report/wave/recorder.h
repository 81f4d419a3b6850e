/* Records a run as a waveform: the MMU's signals, the OS's activity and the running EAT, on one
 * time axis. */
#pragma once

#include "model/run.h"
#include "sim/host/output.h"

struct wave_options {
    struct outputs *outputs; /* the waveform and its .gtkw join these; the caller commits them */
    const char *path;        /* .vcd or .fst */
    /* The references to record, counted from 1, both included. `last` may be NEVER.
     * With both 0, the start of the run is recorded, up to WAVE_DEFAULT_CYCLES. */
    uint64_t first, last;
    bool after_warm_up; /* the start is where the counters start */
};

#define WAVE_DEFAULT_CYCLES 100000

/* What a waveform holds. */
struct wave_summary {
    uint64_t first, last; /* references; both 0 if the run never reached the window */
    bool cut;             /* no window was given, and the run went on after `last` */
};

struct wave;

/* Before the run, whose engine must have probes. Returns NULL on a failure. */
struct wave *wave_attach(const struct run_view *run, const struct wave_options *options,
                         struct error *error);

/* Each frees the recorder, and comes while the engine exists. Finishing completes the waveform and
 * its .gtkw, or returns false. Discarding leaves nothing, and accepts NULL. */
bool wave_finish(struct wave *wave, struct wave_summary *summary, struct error *error);
void wave_discard(struct wave *wave);
