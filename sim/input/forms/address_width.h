/* What to tell a user whose address the mode does not have. */
#pragma once

#include "model/config.h"

struct width_problem {
    char text[200];
};

/* "address 0x7ffd3a2c1008 needs 47 bits, but sv39 has 39; use --mode sv48" */
struct width_problem explain_too_wide(const struct mmu_config *mmu, vaddr_t va);

/* Whether the mode has every byte of a range. If not, `outside` is one that it lacks. */
bool range_fits(const struct mmu_config *mmu, vaddr_t start, uint64_t size, vaddr_t *outside);

/* The mode has every address from 0 up to and including this one. */
static inline vaddr_t highest_low_address(const struct mmu_config *mmu)
{
    return (1ULL << (mmu->address_bits - mode_info(mmu->mode)->sign_extended)) - 1;
}
