#include "sim/boot/core/refill.h"

static void account(struct core *core, struct walk_read read, bool write)
{
    const struct config *config = core->setup.config;

    ++*(write ? &core->counters.pte_writes : &core->counters.pte_reads);
    notify(&core->observers,
           &(struct event){.kind = EVENT_PTE, .pte = {read.address, read.pte, write}});
    core_spend(core, write ? CYCLES_AD_UPDATE : CYCLES_WALK,
               config_cycles(config, config->memory_time));
}

enum outcome refill_as_firmware(struct core *core, vaddr_t va, enum access op)
{
    const struct config *config = core->setup.config;
    struct lookup lookup = tables_look_up(core, va, op);

    core->walked = lookup.walk;
    core_spend(core, CYCLES_OS, config_cycles(config, config->refill_time));
    for (unsigned i = 0; i < lookup.walk.count; i++)
        account(core, lookup.walk.reads[i], false);
    if (lookup.broken == RULE_UNREADABLE)
        return OUTCOME_ACCESS_FAULT;
    if (lookup.broken && !(is_ad_rule(lookup.broken) && core->context.update_ad))
        return OUTCOME_PAGE_FAULT;

    struct walk_read leaf = walk_last(&lookup.walk);

    if (lookup.broken) {
        if (!tables_may_use(core, leaf.address, ACCESS_STORE))
            return OUTCOME_ACCESS_FAULT;
        leaf.pte |= RISCV_A | (op == ACCESS_STORE ? RISCV_D : 0);
        ram_write_word(core->setup.ram, leaf.address, PTE_BYTES, leaf.pte);
        account(core, leaf, true);
    }
    core->engine->port.write_tlb(&core->engine->port, va, leaf.pte | (lookup.global ? RISCV_G : 0),
                                 lookup.level);
    core->counters.tlb_refills++;
    return OUTCOME_DONE;
}
