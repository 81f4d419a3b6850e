/* --check-fences. Each access that the MMU grants is looked up in the tables as they are now. If
 * they disagree it is a stale use, and the history kept here says how that came about. */
#pragma once

#include "model/base/map.h"
#include "sim/boot/core/state.h"

struct fence_check *fence_check_create(struct core *core);
void fence_check_destroy(struct fence_check *check);

/* After the MMU has granted an access. */
void fence_check_access(struct fence_check *check, const struct attempt *attempt);

/* Before a store to RAM, within one page. */
void fence_check_store(struct fence_check *check, paddr_t pa, unsigned size, uint64_t value);
/* A device may have written to the RAM. */
void fence_check_device(struct fence_check *check);
void fence_check_fence(struct fence_check *check, struct fence fence);
/* Just after the instruction that changed satp. */
void fence_check_satp(struct fence_check *check);

/* ---- Shared by fence_check.c and stale_use.c ---- */

/* An instruction that ran. */
struct moment {
    vaddr_t pc;
    uint64_t reference; /* 0: there was none */
};

/* A walk whose result the MMU may have kept. */
struct fill {
    vaddr_t va;
    unsigned asid;
    uint64_t reference;
    struct lookup lookup;
};

struct past_fence {
    struct fence fence;
    struct moment when;
};

#define FILLS_KEPT  (1U << 16)
#define FENCES_KEPT (1U << 10)

struct fence_check {
    struct core *core;
    struct map tables; /* of struct watched_table, by page */
    struct moment satp_written;
    uint64_t last_explained; /* the reference of the change that the last message was about */

    /* The latest, in rings. */
    uint64_t fill_count, fence_count;
    struct fill fills[FILLS_KEPT];
    struct past_fence fences[FENCES_KEPT];
};

/* The last store that changed the PTE at an address. */
struct moment fence_check_last_change(const struct fence_check *check, paddr_t address);
/* `now` is what the tables say of the attempt. */
void stale_use_report(struct fence_check *check, const struct attempt *attempt,
                      const struct lookup *now);
