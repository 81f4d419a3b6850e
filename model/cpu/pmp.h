/* Physical memory protection: M-mode's list of the physical addresses that may be used. */
#pragma once

#include "model/cpu/privilege.h"

#define PMP_ENTRIES 16

/* A zeroed one has every entry off. */
struct pmp {
    uint8_t config[PMP_ENTRIES];
    uint64_t address[PMP_ENTRIES]; /* in units of 4 bytes */
    uint64_t version;              /* changes with every write */
};

/* From `first` up to, but without, `end`. */
struct extent {
    paddr_t first, end;
};

static inline bool extent_holds(struct extent extent, paddr_t address, unsigned size)
{
    return address >= extent.first && address + size <= extent.end;
}

/* A pmpcfg register holds eight entries. */
uint64_t pmp_read_configs(const struct pmp *pmp, unsigned first);
void pmp_write_configs(struct pmp *pmp, unsigned first, uint64_t value);
void pmp_write_address(struct pmp *pmp, unsigned entry, uint64_t value);

/* The bytes around `address` that the same entry decides, or that none does. It is empty if the
 * access is refused. An access is allowed only if all of it lies there. */
struct extent pmp_allowed_around(const struct pmp *pmp, paddr_t address, enum access op,
                                 enum privilege privilege);
