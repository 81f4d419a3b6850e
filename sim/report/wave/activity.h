/* The signals that a waveform shows beside the MMU's: run.*, which follows the references, and
 * os.*, which follows the operating system; or, in a boot, hart.*. */
#pragma once

#include "model/base/map.h"
#include "model/run.h"
#include "sim/report/wave/boot_signals.h"
#include "sim/wave/wave_file.h"
#include "sim/wave/wave_label.h"

struct activity {
    const struct run_view *run;
    const struct config *config;
    struct map references; /* by pid: the one that each process is making */
    struct label latest_victim;

    /* The signals. The recorder sets `cycle`. */
    cycles_t cycle;
    uint64_t reference, free_frames;
    unsigned pid, disk_queue, runnable, blocked, suspended;
    bool daemon_awake;
    double eat_ns;
    const char *doing, *fault, *victim, *disk;
    struct label eat, access, shortened, process, fault_page;
    struct boot_signals hart;
};

void activity_init(struct activity *activity, const struct run_view *run, struct wave_file *file);
void activity_destroy(struct activity *activity);

#define ACTIVITY_EVENTS                                                                            \
    (EVENT_BIT(EVENT_BEGIN) | EVENT_BIT(EVENT_ATTEMPT) | EVENT_BIT(EVENT_EVICTION) |               \
     EVENT_BIT(EVENT_REFERENCE) | EVENT_BIT(EVENT_WARM))

void activity_notify(struct activity *activity, const struct event *event);

/* Before the first cycle of the window. */
void activity_begin(struct activity *activity);
/* Brings the signals up to date for a cycle. */
void activity_update(struct activity *activity, const struct os_status *status, enum cycle_use use);
/* For the cycle after the window: only the EAT is brought up to date. */
void activity_end(struct activity *activity);
/* Says how long the stretch now being drawn really is, or with 0 that it is drawn in full. */
void activity_shorten(struct activity *activity, cycles_t cycles);
