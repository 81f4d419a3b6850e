/* The hart joined to the MMU engine, and the loop that runs it. Every fetch, load and store is a
 * request to the engine. The board around it supplies the memory, the devices and the timers. */
#pragma once

#include "model/base/timers.h"
#include "model/cpu/privilege.h"
#include "sim/engine/engine.h"

#include <stdio.h>

/* What the core asks of the board. Each may call the functions below, but not core_run. */
struct board_port {
    /* An access of 1, 2, 4 or 8 bytes outside the RAM, which PMP allows. It may be misaligned.
     * False is an access fault. */
    bool (*load)(struct board_port *board, paddr_t address, unsigned size, uint64_t *value);
    bool (*store)(struct board_port *board, paddr_t address, unsigned size, uint64_t value);
    /* After a store to any of the 8 bytes at `tohost`, which are in the RAM. */
    void (*tohost_written)(struct board_port *board);

    /* mtime, and the first cycle in which it is at least `time`: NEVER if that is out of reach. */
    uint64_t (*time)(struct board_port *board);
    cycles_t (*cycle_of_time)(struct board_port *board, uint64_t time);

    /* The hart is in wfi, and time is about to skip to the next timer, at `until`. The board may
     * wait for the keyboard here. True if it did something, so that the hart should look again
     * first. False with `until` NEVER means that the guest is stuck. May be NULL. */
    bool (*wait)(struct board_port *board, cycles_t until);
    /* Whether any of these lines, given as in mie, may yet rise. NULL: while a timer is set. */
    bool (*may_interrupt)(struct board_port *board, uint64_t lines);
    /* Whether a wait counts as disk_wait rather than idle. May be NULL. */
    bool (*disk_is_busy)(struct board_port *board);

    /* The function or label at or before an address, or NULL. May be NULL. */
    const char *(*symbol)(struct board_port *board, vaddr_t address, uint64_t *offset);
};

/* All of it must outlive the core. */
struct core_setup {
    /* It uses mmu, paging.ad, clock, memory_time, refill_time, warmup and limit. The mode is sv39,
     * sv48 or sv57, the pages are 4K, and there is no data cache. */
    const struct config *config;
    const struct engine_options *engine;
    struct ram *ram;       /* whole pages. Devices may write it at any time, unannounced */
    struct timers *timers; /* fired between instructions; the core adds one for stimecmp */
    struct board_port *board;
    paddr_t tohost; /* 0: none */

    bool explain_faults, check_fences;
    FILE *messages;      /* of those two, and warnings */
    struct error *error; /* an observer or a device may set it to stop the run */
};

enum ending { ENDED_NOT, ENDED_POWEROFF, ENDED_UNTIL, ENDED_LIMIT, ENDED_FAILED, ENDED_STUCK };

/* What is counted besides `struct counters`, over the same part of the run. */
struct core_counters {
    uint64_t instructions; /* retired */
    uint64_t untranslated; /* references in Bare or M-mode: neither TLB hits nor misses */
    cycles_t cycles_in[PRIVILEGE_MACHINE + 1]; /* waits included, so they add up to all cycles */
    uint64_t faults_served; /* page faults whose instruction completed; see fault_cycles */
    uint64_t stale_uses;
};

struct core;

/* Returns NULL on a failure. It calls nothing of the board, so the devices may be made later. */
struct core *core_create(const struct core_setup *setup);
void core_destroy(struct core *core);

/* An observer is added before the run, and must outlive it. It hears of EVENT_BEGIN, PTE, ATTEMPT,
 * REFERENCE, TIME, PROGRESS (at least every 4,096 references) and WARM. Any of the first four slows
 * the run until its `wanted` is cleared. Each request is a reference: one that traps ends there,
 * with the `fault` FAULT_MINOR for a page fault and FAULT_INVALID for an access fault. Its
 * `process` is the name of the privilege, its `frame` counts from the start of the RAM, and its
 * `value` is the low byte. */
struct observers *core_observers(struct core *core);

/* Starts in M-mode at `pc`, with every register but a1 and a2 at 0, and runs to the end. ENDED_NOT
 * means that `error` is set. */
enum ending core_run(struct core *core, vaddr_t pc, uint64_t a1, uint64_t a2);

/* ---- For the board ---- */

/* The level of INTERRUPT_M_SOFTWARE, _M_TIMER, _M_EXTERNAL or _S_EXTERNAL. */
void core_set_line(struct core *core, enum interrupt line, bool high);
/* After a write to mtime. */
void core_time_changed(struct core *core);
/* The first call decides. The instruction in hand completes. */
void core_end(struct core *core, enum ending ending);
/* Zeroes both sets of counters and sends EVENT_WARM, once the instruction in hand is over;
 * after the run, at once. */
void core_restart_counters(struct core *core);

/* ---- Current in any callback or observer, and after the run ---- */

/* Cycles since the start, which never restart. The pointer lasts as long as the core. */
const cycles_t *core_clock(const struct core *core);
/* The pointers last too, and are current in any event; a callback must ask again. The disk's
 * counters are the board's to add to. The mean service time of a fault is fault_cycles /
 * faults_served. */
struct counters *core_counters(struct core *core);
const struct core_counters *core_own_counters(struct core *core);
struct engine *core_engine(const struct core *core);

struct core_status {
    vaddr_t pc; /* of the instruction in hand */
    enum privilege privilege;
    uint64_t satp;
    uint64_t references; /* since the start */
    bool waiting;        /* in wfi */
    struct trap last_trap;
    uint64_t traps; /* since the start, interrupts included */
};

struct core_status core_status(struct core *core);
/* After ENDED_STUCK: why, with the pc and the last trap. Lines, with no final newline. */
const char *core_why_stuck(const struct core *core);
