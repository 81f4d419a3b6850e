/* What happens at the pins, in words. */
#pragma once

#include "sim/engine/verify/referee.h"
#include "sim/engine/verify/script.h"

#include <inttypes.h>

#define HEX "0x%" PRIx64

/* "0x1407 (VRW, 0x5000)" */
struct sentence pte_in_words(const struct mmu_config *mmu, pte_t pte);
/* "a read of the PTE at 0x1008" */
struct sentence access_in_words(const struct mmu_config *mmu, const struct memory_access *access);
struct sentence data_access_in_words(const struct memory_access *access);
/* "done, at 0x5000" */
struct sentence outcome_in_words(enum outcome outcome, paddr_t pa);
/* A request or a command */
struct sentence step_in_words(const struct mmu_config *mmu, const struct step *step);
/* The options that choose this hardware */
struct sentence hardware_in_words(const struct mmu_config *mmu);
