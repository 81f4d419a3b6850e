/* The twin's transaction-level view: one call for a whole attempt, which returns its cycles. */
#pragma once

#include "model/hw/bus.h"
#include "model/hw/mmu.h"
#include "model/hw/shortcuts.h"

struct transactor {
    struct mmu mmu;
    struct bus bus;
    struct request request;
    struct shortcuts shortcuts;
    /* What a shortcut in Bare has in place of a TLB entry. */
    uint64_t context_version, unused_stamp;
};

void transactor_create(struct transactor *transactor, const struct mmu_parameters *parameters,
                       const struct bus *bus);
void transactor_destroy(struct transactor *transactor);
void transactor_set_context(struct transactor *transactor, const struct mmu_context *context);

cycles_t transactor_attempt(struct transactor *transactor, struct attempt *attempt);
