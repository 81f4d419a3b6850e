/* The MMU, as one of three interchangeable engines that give the same numbers to the cycle. */
#pragma once

#include "model/base/error.h"
#include "model/config.h"
#include "model/hw/bus.h"
#include "model/mmu_port.h"
#include "model/observer.h"
#include "sim/wave/probe.h"

enum engine_kind { ENGINE_RTL, ENGINE_MODEL, ENGINE_LOCKSTEP };

/* The user's choices that change how the machine is simulated, not what it does. */
struct engine_options {
    enum engine_kind kind;
    const char *rtl_dir;      /* modules that replace the built-in ones, or NULL */
    bool probes;              /* a waveform will be recorded */
    bool stores;              /* the TLBs' entries and the page registers will be probed */
    bool step_idle;           /* clock the MMU through idle cycles rather than skip them */
    const char *failure_wave; /* where a lockstep difference or a hang leaves its waveform */
};

/* All of it must outlive the engine. */
struct engine_setup {
    const struct engine_options *options;
    const struct mmu_config *mmu;
    cycles_t memory_cycles; /* at least 1 */
    struct ram *ram;
    paddr_t data_end; /* if not 0, a translation to here or beyond is wild, and stops the run */
    struct bus_guard *guard; /* or NULL; not with a data cache */
    struct counters *counters;
    const struct observers *observers; /* told of each EVENT_PTE */
    struct error *error;               /* set on a difference or a hang; the run then stops */

    /* For the message and the waveform of a failure. Each may be left out. */
    const uint64_t *reference_number;
    const cycles_t *now; /* when the attempt or command began */
    picoseconds_t clock;
};

/* Called once in each clocked cycle, when the signals have settled and before the edge. */
struct cycle_watcher {
    void (*cycle)(struct cycle_watcher *watcher, enum cycle_use use);
};

struct engine {
    struct mmu_port port;

    /* Returns the cycles taken. Adds them to the lookup, walk, ad_update and data counters, and
     * counts PTE reads and writes and the hits of the optional caches. After an error the outcome
     * is OUTCOME_ACCESS_FAULT. */
    cycles_t (*attempt)(struct engine *engine, struct attempt *attempt);
    /* Really clocks the MMU, with no request. It changes no state, so callers may skip it. */
    void (*idle)(struct engine *engine, cycles_t cycles);
    void (*destroy)(struct engine *engine);

    /* For the processor to take in place of `attempt`. NULL on every engine that has pins. */
    struct shortcuts *shortcuts;

    /* With options->probes. While a watcher is set, data-access cycles are clocked too. */
    const struct probe *probes;
    size_t probe_count;
    struct cycle_watcher *watcher;
    /* With a user's Verilog, whose timing is its own: cycles since the attempt began. Else NULL. */
    const cycles_t *attempt_age;
};

/* Returns NULL and sets setup->error if, say, the Verilog does not compile. */
struct engine *engine_create(const struct engine_setup *setup);
