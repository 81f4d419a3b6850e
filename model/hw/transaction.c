#include "model/hw/transaction.h"

#include "model/hw/address_check.h"
#include "model/hw/base_limit.h"
#include "model/hw/walker.h"

/* An attempt in progress. */
struct transaction {
    struct mmu *mmu;
    struct bus *bus;
    const struct request *request;
    struct attempt *attempt;
    cycles_t cycles;
    bool from_walk_cache;
    const struct tlb_entry *entry; /* of the first level, that answered or was filled */
};

void transactor_create(struct transactor *transactor, const struct mmu_parameters *parameters,
                       const struct bus *bus)
{
    mmu_create(&transactor->mmu, parameters);
    transactor->bus = *bus;
    transactor->request = (struct request){.mode = widest_mode(parameters)};
    transactor->shortcuts.last_stamp = &transactor->mmu.paging.tlb.replacement.now;
    transactor->shortcuts.latency = bus->latency;
    transactor->shortcuts.counters = bus->counters;
    shortcuts_forget(&transactor->shortcuts);
}

void transactor_destroy(struct transactor *transactor)
{
    mmu_destroy(&transactor->mmu);
}

void transactor_set_context(struct transactor *transactor, const struct mmu_context *context)
{
    const struct mmu_parameters *parameters = &transactor->mmu.parameters;
    struct mmu_context *own = &transactor->request.context;

    *own = *context;
    own->root = low_bits(own->root, parameters->pa_bits);
    own->asid = (unsigned)low_bits(own->asid, parameters->asid_bits);
    transactor->request.mode = mode_for(parameters, context);
    transactor->context_version++;
    tlb_renew(&transactor->mmu.paging.tlb);
}

static void spend(struct transaction *transaction, enum cycle_use use, cycles_t cycles)
{
    transaction->bus->counters->cycles_by[use] += cycles;
    transaction->cycles += cycles;
}

static struct walk_position start_walk(struct transaction *transaction)
{
    const struct request *request = transaction->request;
    struct walk_cache *cache = &transaction->mmu->paging.walk_cache;
    const struct translation *pointer =
        cache->levels ? walk_cache_find(cache, request->va, request->context.asid) : NULL;

    transaction->from_walk_cache = pointer;
    if (!pointer)
        return walk_from_root(&transaction->mmu->parameters, request);
    walk_cache_use(cache, request->va, request->context.asid);
    return walk_below(*pointer);
}

/* Reads the PTE at a position, and sets its A and D if it needs them. */
static enum bus_result visit(struct transaction *transaction, struct walk_position position,
                             struct walk_step *step)
{
    const struct mmu_parameters *parameters = &transaction->mmu->parameters;
    const struct request *request = transaction->request;
    struct bus *bus = transaction->bus;
    paddr_t address = walk_pte_address(parameters, position, request->va);
    pte_t pte;

    spend(transaction, CYCLES_WALK, bus->latency);
    if (bus_read_pte(bus, address, &pte) == BUS_REFUSED)
        return BUS_REFUSED;
    *step = walk_step(parameters, request, position, pte);
    if (step->action != WALK_UPDATE)
        return BUS_DONE;

    enum bus_result result = bus_write_pte(bus, address, pte, step->updated);

    spend(transaction, CYCLES_AD_UPDATE, bus->latency);
    data_cache_snoop(&transaction->mmu->data_cache, address, 1);
    *step = walk_step(parameters, request, position, step->updated);
    return result;
}

/* A fast path: for a plain RISC-V pointer, `visit` would only count a read. */
static struct walk_position pass_plain_pointers(struct transaction *transaction,
                                                struct walk_position position)
{
    const struct mmu_parameters *parameters = &transaction->mmu->parameters;
    const struct bus *bus = transaction->bus;
    pte_t ppn_field = low_bits(UINT64_MAX, parameters->ppn_bits) << 10;
    unsigned first_level = position.level;

    if (parameters->xlen != 64 || transaction->mmu->paging.walk_cache.levels || bus->guard ||
        observed(bus->observers, EVENT_PTE))
        return position;
    for (; position.level > 0; position.level--) {
        paddr_t address =
            position.table + 8 * (transaction->request->va >> (12 + 9 * position.level) & 511);
        pte_t pte = ram_contains(&bus->ram, address) ? ram_read_word(&bus->ram, address, 8) : 0;

        if ((pte & ~ppn_field) != RISCV_V)
            break;
        position.table = pte >> 10 << 12;
    }
    bus->counters->pte_reads += first_level - position.level;
    spend(transaction, CYCLES_WALK, (first_level - position.level) * bus->latency);
    return position;
}

static enum outcome walk(struct transaction *transaction, struct translation *leaf)
{
    const struct request *request = transaction->request;
    struct paging *paging = &transaction->mmu->paging;
    struct walk_position position = pass_plain_pointers(transaction, start_walk(transaction));

    for (;;) {
        struct walk_step step;
        enum bus_result result = visit(transaction, position, &step);

        if (result == BUS_REFUSED)
            return OUTCOME_ACCESS_FAULT;
        if (result == BUS_CHANGED) {
            position = start_walk(transaction);
        } else if (step.action == WALK_DESCEND) {
            if (paging->walk_cache.levels)
                walk_cache_write(&paging->walk_cache, request->va, request->context.asid,
                                 step.translation);
            position = walk_below(step.translation);
        } else if (step.action == WALK_ANSWER) {
            *leaf = step.translation;
            transaction->entry = paging_fill(paging, request->va, request->context.asid, *leaf);
            return OUTCOME_DONE;
        } else {
            return OUTCOME_PAGE_FAULT;
        }
    }
}

static const struct tlb_entry *search(struct tlb *tlb, const struct request *request,
                                      enum verdict *verdict)
{
    const struct tlb_entry *entry = tlb_find(tlb, request->va, request->context.asid);

    *verdict = entry ? entry_verdict(request, entry->translation.flags) : VERDICT_NONE;
    if (entry)
        tlb_use(tlb, entry);
    return entry;
}

/* When the first-level TLB has no answer. */
static enum outcome look_further(struct transaction *transaction, struct translation *leaf)
{
    const struct request *request = transaction->request;
    struct paging *paging = &transaction->mmu->paging;
    struct counters *counters = transaction->bus->counters;

    if (paging->l2_tlb.size) {
        enum verdict verdict;
        const struct tlb_entry *entry = search(&paging->l2_tlb, request, &verdict);

        spend(transaction, CYCLES_LOOKUP, 1);
        counters->l2_tlb_hits += verdict != VERDICT_NONE;
        if (verdict == VERDICT_FORBIDDEN)
            return OUTCOME_PAGE_FAULT;
        if (verdict == VERDICT_ALLOWED) {
            *leaf = entry->translation;
            transaction->entry = tlb_write(&paging->tlb, request->va, request->context.asid, *leaf);
            return OUTCOME_DONE;
        }
    }
    if (paging->parameters->walker == BY_SOFTWARE)
        return OUTCOME_TLB_MISS;

    enum outcome outcome = walk(transaction, leaf);

    counters->walk_cache_hits += transaction->from_walk_cache;
    return outcome;
}

/* Returns NULL if the attempt's page can have none. The caller says when it holds. */
static struct shortcut *begin_shortcut(struct transaction *transaction)
{
    struct mmu *mmu = transaction->mmu;
    const struct attempt *attempt = transaction->attempt;
    const struct ram *ram = &transaction->bus->ram;
    unsigned offset_bits = mmu->parameters.offset_bits;
    page_t page = attempt->va >> offset_bits;
    paddr_t first = attempt->pa >> offset_bits << offset_bits;
    struct shortcut *shortcut =
        shortcut_for(&CONTAINER_OF(mmu, struct transactor, mmu)->shortcuts, page);

    if (mmu->data_cache.sets || !ram_contains(ram, first) ||
        !ram_contains(ram, first + ((paddr_t)1 << offset_bits) - 1))
        return NULL;
    shortcut->page = page;
    shortcut->to_pa = attempt->pa - attempt->va;
    shortcut->to_host = (uintptr_t)ram_at(ram, attempt->pa) - attempt->va;
    return shortcut;
}

static void add_shortcut(struct transaction *transaction)
{
    const struct tlb_entry *entry = transaction->entry;
    struct request like = *transaction->request;
    struct tlb *tlb = &transaction->mmu->paging.tlb;
    struct shortcut *shortcut = entry ? begin_shortcut(transaction) : NULL;

    if (!shortcut)
        return;
    shortcut->entry_version = &entry->version;
    shortcut->version = entry->version;
    shortcut->used = &tlb->replacement.used[entry - tlb->entries];
#pragma GCC unroll 3
    for (like.op = ACCESS_LOAD; like.op <= ACCESS_FETCH; like.op++)
        shortcut->allows[like.op] =
            entry_verdict(&like, entry->translation.flags) == VERDICT_ALLOWED;
}

static enum outcome pass_through(struct transaction *transaction)
{
    struct transactor *transactor = CONTAINER_OF(transaction->mmu, struct transactor, mmu);
    struct attempt *attempt = transaction->attempt;

    attempt->tlb_hit = false;
    attempt->pa = transaction->request->va;
    if (attempt->pa >> transactor->mmu.parameters.pa_bits)
        return OUTCOME_ACCESS_FAULT;

    struct shortcut *shortcut = begin_shortcut(transaction);

    if (shortcut) {
        shortcut->entry_version = &transactor->context_version;
        shortcut->version = transactor->context_version;
        shortcut->used = &transactor->unused_stamp;
        memset(shortcut->allows, true, sizeof shortcut->allows);
    }
    return OUTCOME_DONE;
}

static enum outcome look_up_page(struct transaction *transaction)
{
    const struct mmu_parameters *parameters = &transaction->mmu->parameters;
    const struct request *request = transaction->request;
    struct attempt *attempt = transaction->attempt;
    struct translation leaf;
    enum verdict verdict;

    if (!address_exists(parameters, request))
        return OUTCOME_PAGE_FAULT;

    const struct tlb_entry *entry = search(&transaction->mmu->paging.tlb, request, &verdict);

    attempt->tlb_hit = entry;
    if (verdict == VERDICT_FORBIDDEN)
        return OUTCOME_PAGE_FAULT;
    if (verdict == VERDICT_ALLOWED) {
        transaction->entry = entry;
        leaf = entry->translation;
    } else {
        enum outcome outcome = look_further(transaction, &leaf);

        if (outcome != OUTCOME_DONE)
            return outcome;
    }
    attempt->pa = physical_address(parameters, leaf, request->va);
    add_shortcut(transaction);
    return OUTCOME_DONE;
}

static enum outcome translate(struct transaction *transaction)
{
    struct mmu *mmu = transaction->mmu;
    const struct request *request = transaction->request;
    struct attempt *attempt = transaction->attempt;
    enum outcome outcome;
    pte_t updated;

    if (request->mode == MODE_BARE)
        return pass_through(transaction);
    attempt->tlb_hit = !has_paging(&mmu->parameters);
    switch (mmu->parameters.mode) {
    case MODE_BASE_LIMIT:
        return base_limit_translate(request, &attempt->pa);
    case MODE_REGISTERS:
        outcome = register_table_translate(&mmu->register_table, request, &attempt->pa, &updated);
        if (outcome == OUTCOME_DONE)
            *register_for(&mmu->register_table, request->va) = updated;
        return outcome;
    default:
        outcome = look_up_page(transaction);
        if (outcome == OUTCOME_PAGE_FAULT)
            paging_fault(&mmu->paging, request->va);
        return outcome;
    }
}

static void access_through_cache(struct transaction *transaction)
{
    struct data_cache *cache = &transaction->mmu->data_cache;
    struct attempt *attempt = transaction->attempt;
    struct bus *bus = transaction->bus;
    size_t line = data_cache_find(cache, attempt->va, attempt->pa);

    if (line == NO_LINE) {
        bus->counters->cache_misses++;
        transaction->cycles += bus_access(bus, attempt);
        if (attempt->outcome == OUTCOME_DONE && attempt->op != ACCESS_STORE)
            bus_read_line(bus, attempt->pa, data_cache_allocate(cache, attempt->va, attempt->pa),
                          (size_t)1 << cache->line_bits);
        return;
    }
    bus->counters->cache_hits++;
    replacement_use(&cache->replacement, line);
    if (attempt->op != ACCESS_STORE) {
        attempt->value = *data_cache_byte(cache, line, attempt->pa);
        return;
    }
    transaction->cycles += bus_access(bus, attempt);
    if (attempt->outcome == OUTCOME_DONE)
        *data_cache_byte(cache, line, attempt->pa) = attempt->value;
}

__attribute__((flatten, noinline)) static cycles_t attempt_in_full(struct transactor *transactor,
                                                                   struct attempt *attempt)
{
    struct transaction transaction = {.mmu = &transactor->mmu,
                                      .bus = &transactor->bus,
                                      .request = &transactor->request,
                                      .attempt = attempt};

    transactor->request.va = low_bits(attempt->va, transactor->mmu.parameters.xlen);
    transactor->request.op = attempt->op;
    spend(&transaction, CYCLES_LOOKUP, 1);
    attempt->outcome = translate(&transaction);
    if (attempt->outcome != OUTCOME_DONE)
        attempt->pa = 0;
    else if (transactor->mmu.data_cache.sets)
        access_through_cache(&transaction);
    else
        transaction.cycles += bus_access(&transactor->bus, attempt);
    return transaction.cycles;
}

cycles_t transactor_attempt(struct transactor *transactor, struct attempt *attempt)
{
    struct shortcuts *shortcuts = &transactor->shortcuts;
    page_t page = attempt->va >> transactor->mmu.parameters.offset_bits;
    const struct shortcut *shortcut = shortcut_for(shortcuts, page);

    if (!shortcut_serves(shortcut, page, attempt->op) || transactor->bus.guard)
        return attempt_in_full(transactor, attempt);
    if (attempt->op == ACCESS_STORE)
        *shortcut_byte(shortcut, attempt->va) = attempt->value;
    else
        attempt->value = *shortcut_byte(shortcut, attempt->va);
    attempt->pa = attempt->va + shortcut->to_pa;
    attempt->tlb_hit = transactor->request.mode != MODE_BARE;
    attempt->outcome = OUTCOME_DONE;
    *shortcut->used = *shortcuts->last_stamp + 1;
    shortcuts_taken(shortcuts, 1);
    return shortcut_cycles(shortcuts);
}
