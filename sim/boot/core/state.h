/* What the files of the core share. */
#pragma once

#include "model/cpu/hart.h"
#include "model/hw/shortcuts.h"
#include "sim/boot/core/core.h"
#include "sim/boot/core/fault_times.h"
#include "sim/boot/core/stuck.h"
#include "sim/boot/core/tables.h"

#define DECODED_COUNT (1U << 18)

/* All that decides how an access is translated and checked. */
struct regime {
    uint64_t satp, overrides, pmp_version; /* overrides: SUM and MXR */
    enum privilege privilege;
};

/* The state of the fast path, in quick.h. */
struct quick {
    struct shortcuts *shortcuts; /* NULL unless the engine is `model` */
    /* Each quick reference takes the next of the TLB's stamps, and that is all its counting. */
    uint64_t stamp, settled_stamp, stamp_limit;
    uint64_t by_op[ACCESS_STORE + 1]; /* the rest are fetches */
    /* The page of the latest fetch: a pc less than `size` above `first` is a hit on it. */
    struct code_page {
        vaddr_t first;
        uint64_t size;
        uintptr_t to_host;
        uint64_t *used, stamp; /* its entry gets the stamp later */
    } code;
};

struct core {
    struct hart hart;
    struct quick quick;
    cycles_t now;      /* but for the quick references since quick_settle */
    cycles_t pause_at; /* plain instructions follow each other until then, with no other check */

    /* For each kind of access: RAM that it may use under the present regime, with no more ado. */
    struct extent open[ACCESS_FETCH + 1];

    struct core_setup setup;
    struct engine *engine;
    struct bus_guard guard;
    struct regime regime;       /* the one that the engine has, */
    struct mmu_context context; /* in the engine's terms */
    struct walk walked;         /* the PTEs that were read for the reference in hand */
    struct reference_event reference;
    struct timer stimecmp;

    struct counters counters;
    struct core_counters own;
    struct observers observers;
    uint64_t references; /* since the start */
    uint64_t next_progress;
    uint64_t next_mark; /* of progress, the end of the warm-up or the limit */
    bool warming_up, restart_wanted;
    struct {
        cycles_t now;
        uint64_t retired;
        enum privilege privilege;
    } settled;

    enum ending ending;
    bool waiting, finished;
    struct trap last_trap;
    uint64_t traps;
    struct fault_times fault_times;
    struct stuck stuck;
    struct fence_check *fence_check; /* or NULL */

    /* By the low bits of the pc. Each holds its bits, so one that is out of date is never used. */
    struct instruction decoded[DECODED_COUNT];
};

static inline struct core *core_of(struct hart *hart)
{
    return CONTAINER_OF(hart, struct core, hart);
}

/* Has the loop look around after the instruction in hand. */
static inline void core_pause(struct core *core)
{
    core->pause_at = core->quick.stamp_limit = 0;
}

/* It may have raised an interrupt, set a timer or written to the RAM. */
void core_device_acted(struct core *core);

/* Brings every counter up to date. */
void core_settle(struct core *core);
void core_zero_counters(struct core *core);
/* When `references` has reached `next_mark`. False at the limit. */
bool core_pass_mark(struct core *core);
/* Cycles in which the MMU is idle. */
void core_spend(struct core *core, enum cycle_use use, cycles_t cycles);

/* Such as "pc 0x80000124 <main+0x8>". */
struct place {
    char text[160];
};

struct place core_place(const struct core *core, vaddr_t pc);
