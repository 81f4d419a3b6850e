#include "sim/engine/verify/referee.h"

#include "model/base/allocate.h"
#include "sim/engine/verify/story.h"

#include <stdlib.h>
#include <string.h>

#define EACH(each, list)                                                                           \
    for (struct entry * (each) = (list).at; (each) && (each) < (list).at + (list).count; (each)++)

/* ---- What the MMU may know ---- */

static void add(struct entries *list, struct entry entry)
{
    list->at = make_room(list->at, list->count, &list->capacity, sizeof entry);
    list->at[list->count++] = entry;
}

static bool holds(const struct referee *referee, const struct mapping *mapping, vaddr_t va)
{
    return mapping->va == page_start(referee->mmu, va, mapping->level);
}

static bool applies(const struct referee *referee, const struct mapping *mapping)
{
    return (mapping->flags & G || mapping->asid == referee->asked.context.asid) &&
           holds(referee, mapping, referee->asked.va);
}

/* A walk has found it. A design may keep it even if this access faults, but not without its A. */
static void show(struct referee *referee, struct mapping mapping)
{
    add(&referee->latest, (struct entry){.mapping = mapping});
    if (mapping.flaw || missing_marks(referee->mmu, &mapping, ACCESS_LOAD))
        return;
    EACH (old, referee->usable) {
        if (old->mapping.level == mapping.level && old->mapping.flags == mapping.flags &&
            old->mapping.pte == mapping.pte && old->mapping.address == mapping.address)
            return;
    }
    add(&referee->usable, (struct entry){.mapping = mapping});
    add(&referee->known, (struct entry){.mapping = mapping});
}

static void end(struct referee *referee, size_t index, enum rule ending)
{
    struct entries *known = &referee->known;

    known->at[index].ending = ending;
    add(&referee->ended, known->at[index]);
    known->at[index] = known->at[--known->count];
}

static bool covers(const struct referee *referee, struct fence fence, const struct mapping *mapping)
{
    if (!mapping->leaf && (is_x86(referee->mmu) || fence.by_address))
        return is_x86(referee->mmu);
    if (fence.by_asid && (mapping->flags & G || mapping->asid != fence.asid))
        return false;
    return !fence.by_address || holds(referee, mapping, fence.va);
}

static void end_covered(struct referee *referee, struct fence fence, enum rule ending)
{
    referee->refilled = false;
    for (size_t i = referee->known.count; i--;) {
        if (covers(referee, fence, &referee->known.at[i].mapping))
            end(referee, i, ending);
    }
}

/* A fence by an address that the hardware does not have need do nothing. */
void referee_fence(struct referee *referee, struct fence fence)
{
    struct asked widest = {.va = fence.va, .mode = 10, .context.length = UINT64_MAX};

    referee->refilled = false;
    if (!fence.by_address || is_in_range(referee->mmu, &widest))
        end_covered(referee, fence, RULE_FENCE);
}

/* Where entries overlap, the design chooses which of them a write replaces. One that keeps global
 * entries private replaces only those of the same ASID. */
static void refill(struct referee *referee, struct mapping leaf, unsigned asid)
{
    struct entry written = {.mapping = leaf, .written_for = asid};

    for (size_t i = referee->known.count; i--;) {
        struct entry *old = &referee->known.at[i];
        const struct mapping *rival = &old->mapping;
        bool same_space = rival->asid == leaf.asid && (rival->flags & G) == (leaf.flags & G);

        if (!(same_space || (rival->flags | leaf.flags) & G) ||
            !(holds(referee, rival, leaf.va) || holds(referee, &leaf, rival->va)))
            continue;

        bool same_page = same_space && rival->level == leaf.level;
        bool replaced =
            same_page && leaf.level == 0 && !old->overlapped && old->written_for == asid;

        if (!replaced)
            written.overlapped = old->overlapped = true;
        if (replaced || (same_page && rival->pte == leaf.pte))
            end(referee, i, RULE_REFILL);
    }
    add(&referee->known, written);
}

void referee_write(struct referee *referee, vaddr_t va, unsigned asid, pte_t pte, unsigned level)
{
    const struct mmu_config *mmu = referee->mmu;
    struct mapping above = mapping_above(level, asid);

    if (mmu->mode == MODE_REGISTERS)
        *referee_register(referee, va) = pte;
    if (mmu->walker != BY_SOFTWARE || level >= mode_info(mmu->mode)->levels)
        return;

    struct mapping leaf = mapping_below(mmu, &above, va, pte);

    if (leaf.flaw || !leaf.leaf)
        return;
    leaf.flags |= A; /* the OS's own business */
    refill(referee, leaf, asid);
    referee->refill = leaf;
    referee->refilled = true;
    referee->refilled_va = page_start(mmu, va, 0);
    referee->refilled_asid = asid;
}

pte_t *referee_register(struct referee *referee, vaddr_t va)
{
    return &referee->registers[page_start(referee->mmu, va, 0) / referee->mmu->page_size];
}

void referee_reset(struct referee *referee)
{
    end_covered(referee, (struct fence){0}, RULE_RESET);
    if (referee->registers)
        memset(referee->registers, 0, MAX_REGISTERS * sizeof(pte_t));
}

void referee_create(struct referee *referee, const struct mmu_config *mmu, struct ruling *ruling)
{
    *referee = (struct referee){.mmu = mmu, .ruling = ruling};
    if (mmu->mode == MODE_REGISTERS)
        referee->registers = allocate(MAX_REGISTERS, sizeof(pte_t));
}

void referee_destroy(struct referee *referee)
{
    free(referee->known.at);
    free(referee->ended.at);
    free(referee->usable.at);
    free(referee->latest.at);
    free(referee->registers);
}

/* ---- What it may do ---- */

/* The MMU's next move: an access of the walker's, or else the answer. */
struct move {
    const struct memory_access *access;
    enum outcome outcome;
    paddr_t pa;
};

static paddr_t address_through(const struct referee *referee, const struct mapping *leaf)
{
    return leaf->base + (referee->asked.va & (size_at(referee->mmu, leaf->level) - 1));
}

/* A store may set A and D with one write, or A first. */
static bool justifies(const struct referee *referee, const struct mapping *mapping,
                      struct move move)
{
    const struct mmu_config *mmu = referee->mmu;
    const struct memory_access *access = move.access;
    unsigned missing = missing_marks(mmu, mapping, referee->asked.op);

    if (objection(mmu, mapping, &referee->asked))
        return !access && move.outcome == OUTCOME_PAGE_FAULT;
    if (access && access->write)
        return missing && access->address == mapping->address && access->expected == mapping->pte &&
               access->data != mapping->pte &&
               (access->data == (mapping->pte | pte_bits(mmu, missing)) ||
                access->data == (mapping->pte | pte_bits(mmu, A)));
    if (access)
        return !missing && !mapping->leaf &&
               access->address == pte_address(mmu, mapping, referee->asked.va);
    if (missing)
        return move.outcome == OUTCOME_TLB_MISS && mmu->walker == BY_SOFTWARE;
    return mapping->leaf && move.outcome == OUTCOME_DONE &&
           move.pa == address_through(referee, mapping);
}

static bool is_justified(const struct referee *referee, struct move move)
{
    EACH (entry, referee->latest) {
        if (justifies(referee, &entry->mapping, move))
            return true;
    }
    EACH (entry, referee->usable) {
        if (justifies(referee, &entry->mapping, move))
            return true;
    }
    return false;
}

/* ---- Naming the rule that a move breaks ---- */

static struct sentence move_in_words(const struct referee *referee, struct move move)
{
    return move.access ? access_in_words(referee->mmu, move.access)
                       : outcome_in_words(move.outcome, move.pa);
}

static bool expect(struct referee *referee, enum rule rule, struct move expected, struct move move)
{
    return convict(referee->ruling, rule, move_in_words(referee, expected),
                   move_in_words(referee, move));
}

/* The move should have been the one that this mapping leads to. `rule` may be left to follow. */
static bool expect_from(struct referee *referee, const struct mapping *mapping, enum rule rule,
                        struct move move)
{
    const struct mmu_config *mmu = referee->mmu;
    unsigned missing = missing_marks(mmu, mapping, referee->asked.op);
    enum rule natural = objection(mmu, mapping, &referee->asked);
    struct memory_access access = {.address = mapping->address, .expected = mapping->pte};
    struct move expected = {.outcome = OUTCOME_PAGE_FAULT};
    bool writes = move.access && move.access->write;

    if (natural) {
        expected.outcome = OUTCOME_PAGE_FAULT;
    } else if (missing) {
        natural = writes ? RULE_WRITE : RULE_UPDATE;
        access.write = true;
        access.data = mapping->pte | pte_bits(mmu, missing);
        expected.access = &access;
    } else if (mapping->leaf) {
        natural = writes                                         ? RULE_WRITE
                  : !move.access && move.outcome == OUTCOME_DONE ? RULE_ADDRESS
                                                                 : RULE_GRANT;
        expected = (struct move){NULL, OUTCOME_DONE, address_through(referee, mapping)};
    } else {
        natural = writes ? RULE_WRITE : move.access ? RULE_WALK : RULE_POINTER;
        access.address = pte_address(mmu, mapping, referee->asked.va);
        expected.access = &access;
    }
    if (expected.access && mmu->walker == BY_SOFTWARE)
        expected = (struct move){.outcome = OUTCOME_TLB_MISS};
    return expect(referee, rule ? rule : natural, expected, move);
}

/* The rule that forbids an entry which would explain the move. */
static enum rule forbidden_source(const struct referee *referee, struct move move)
{
    for (size_t i = referee->ended.count; i--;) {
        const struct entry *entry = &referee->ended.at[i];

        if (applies(referee, &entry->mapping) && justifies(referee, &entry->mapping, move))
            return entry->ending;
    }
    EACH (entry, referee->known) {
        if (holds(referee, &entry->mapping, referee->asked.va) &&
            justifies(referee, &entry->mapping, move))
            return RULE_ASID;
    }
    return RULE_NONE;
}

static bool blame(struct referee *referee, struct move move)
{
    struct mapping root = mapping_root(referee->mmu, &referee->asked);

    if (referee->refused)
        return expect(referee, RULE_REFUSAL, (struct move){.outcome = OUTCOME_ACCESS_FAULT}, move);
    if (referee->changed)
        return expect_from(referee, &root, RULE_RETRY, move);
    if (referee->latest.count)
        return expect_from(referee, &referee->latest.at[0].mapping, RULE_NONE, move);

    enum rule rule = forbidden_source(referee, move);

    for (size_t i = referee->usable.count; !rule && !move.access && i--;) {
        if (referee->usable.at[i].mapping.leaf)
            return expect_from(referee, &referee->usable.at[i].mapping, RULE_NONE, move);
    }
    return expect_from(referee, &root, rule || move.access ? rule : RULE_ENTRY, move);
}

/* ---- A request ---- */

static bool uses_table(const struct referee *referee)
{
    return referee->asked.mode && referee->mmu->mode != MODE_BASE_LIMIT &&
           is_in_range(referee->mmu, &referee->asked);
}

void referee_begin(struct referee *referee, const struct asked *asked)
{
    referee->asked = *asked;
    referee->usable.count = referee->latest.count = 0;
    referee->refused = referee->changed = false;
    referee->refilled &= referee->refilled_asid == asked->context.asid &&
                         referee->refilled_va == page_start(referee->mmu, asked->va, 0);
    if (!uses_table(referee))
        return;
    add(&referee->usable, (struct entry){.mapping = mapping_root(referee->mmu, asked)});
    EACH (entry, referee->known) {
        if (applies(referee, &entry->mapping))
            add(&referee->usable, *entry);
    }
}

static bool judge_sum(struct referee *referee, enum rule rule, paddr_t base, struct move move)
{
    unsigned __int128 sum = (unsigned __int128)base + referee->asked.va;
    struct move expected = {NULL, OUTCOME_DONE, (paddr_t)sum};

    if (sum >> mode_info(referee->mmu->mode)->physical_bits)
        expected.outcome = OUTCOME_ACCESS_FAULT;
    return (!move.access && move.outcome == expected.outcome &&
            (move.outcome != OUTCOME_DONE || move.pa == expected.pa)) ||
           expect(referee, rule, expected, move);
}

static bool judge_without_table(struct referee *referee, struct move move)
{
    const struct asked *asked = &referee->asked;
    bool base_limit = referee->mmu->mode == MODE_BASE_LIMIT;

    if (!asked->mode)
        return judge_sum(referee, RULE_BARE, 0, move);
    if (base_limit && asked->va < asked->context.length)
        return judge_sum(referee, RULE_LIMIT, asked->context.root, move);
    return (!move.access && move.outcome == OUTCOME_PAGE_FAULT) ||
           expect(referee, base_limit ? RULE_LIMIT : RULE_RANGE,
                  (struct move){.outcome = OUTCOME_PAGE_FAULT}, move);
}

static bool judge_register(struct referee *referee, struct move move)
{
    const struct mmu_config *mmu = referee->mmu;
    pte_t *pte = referee_register(referee, referee->asked.va);
    struct mapping above = mapping_above(0, 0);
    struct mapping leaf = mapping_below(mmu, &above, referee->asked.va, *pte);

    if (!objection(mmu, &leaf, &referee->asked)) {
        *pte |= missing_marks(mmu, &leaf, referee->asked.op);
        leaf.flags |= AD;
    }
    return justifies(referee, &leaf, move) || expect_from(referee, &leaf, RULE_NONE, move);
}

static bool judge(struct referee *referee, struct move move)
{
    bool software = referee->mmu->walker == BY_SOFTWARE;

    if (!uses_table(referee))
        return judge_without_table(referee, move);
    if (referee->mmu->mode == MODE_REGISTERS)
        return judge_register(referee, move);
    if (referee->refilled && !justifies(referee, &referee->refill, move))
        return expect_from(referee, &referee->refill,
                           move.outcome == OUTCOME_TLB_MISS || referee->usable.count > 2 ||
                                   forbidden_source(referee, move) == RULE_REFILL
                               ? RULE_REFILL
                               : RULE_NONE,
                           move);
    if (move.access)
        return (!software && !referee->refused && is_justified(referee, move)) ||
               blame(referee, move);
    return (software && move.outcome == OUTCOME_TLB_MISS) ||
           (referee->refused && move.outcome == OUTCOME_ACCESS_FAULT) ||
           is_justified(referee, move) || blame(referee, move);
}

bool referee_access(struct referee *referee, const struct memory_access *access)
{
    return judge(referee, (struct move){.access = access});
}

void referee_response(struct referee *referee, const struct memory_access *access)
{
    const struct mmu_config *mmu = referee->mmu;
    struct memory_access read = {.address = access->address};

    referee->refused = access->refused;
    referee->changed = access->changed;
    referee->latest.count = 0;
    if (access->refused || access->changed)
        return;

    /* After a write, too, the MMU knows what is there. The newest pointer is the likeliest way. */
    for (size_t i = referee->usable.count; i--;) {
        struct mapping pointer = referee->usable.at[i].mapping;

        if (justifies(referee, &pointer, (struct move){.access = &read}))
            show(referee, mapping_below(mmu, &pointer, referee->asked.va, access->data));
    }
}

bool referee_answer(struct referee *referee, enum outcome outcome, paddr_t pa)
{
    bool right = judge(referee, (struct move){NULL, outcome, pa});

    referee->refilled = false;
    if (is_x86(referee->mmu) && outcome == OUTCOME_PAGE_FAULT)
        end_covered(referee, (struct fence){.by_address = true, .va = referee->asked.va},
                    RULE_FAULT_FENCE);
    return right;
}
