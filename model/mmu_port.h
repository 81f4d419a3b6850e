/* All that the OS can do to the MMU. It cannot tell which engine is behind the port.
 * No operation counts or charges its own cycles: the OS does. */
#pragma once

#include "model/types.h"

/* The MMU's control registers. */
struct mmu_context {
    paddr_t root;    /* the root table; in base-limit, the relocation register */
    uint64_t length; /* flat: entries in the table; base-limit: the limit, in bytes */
    unsigned asid;
    bool user, sum, mxr;
    bool update_ad; /* false: a missing A or D is a page fault */

    /* As satp chooses them. Zeros give the configured mode. */
    bool bare;       /* no translation */
    unsigned levels; /* of a walk: 3, 4 or 5 for Sv39, Sv48 or Sv57 */
};

/* With neither selector a fence covers everything. */
struct fence {
    bool by_address, by_asid;
    vaddr_t va;
    unsigned asid;
};

struct mmu_port {
    void (*set_context)(struct mmu_port *port, const struct mmu_context *context);
    void (*fence)(struct mmu_port *port, struct fence fence);

    /* With a software walker: puts a leaf found at `level` (0 is the last) in the TLB, under the
     * current ASID, in place of any entry for the same address. */
    void (*write_tlb)(struct mmu_port *port, vaddr_t va, pte_t leaf, unsigned level);

    /* In `registers`: the table itself, whose A and D bits the hardware sets. */
    pte_t (*read_register)(struct mmu_port *port, page_t page);
    void (*write_register)(struct mmu_port *port, page_t page, pte_t pte);

    /* RAM was written behind the data cache. The cache writes through, so RAM is never stale.
     * NULL when there is no cache. */
    void (*snoop)(struct mmu_port *port, paddr_t address, uint64_t size);

    struct mmu_context context; /* the latest that was set, for observers */
};
