#include "sim/boot/core/fence_check.h"

#include "model/base/allocate.h"

#include <stdlib.h>

#define MOST_REPORTS     100
#define CSR_WRITE_LENGTH 4

#define TABLE_WORDS (PAGE_BYTES / PTE_BYTES)

/* A page that has justified an access. It may since have been put to another use. */
struct watched_table {
    bool relied_on[TABLE_WORDS];
    struct moment changed[TABLE_WORDS];
};

static size_t word_of(paddr_t address)
{
    return address % PAGE_BYTES / PTE_BYTES;
}

struct fence_check *fence_check_create(struct core *core)
{
    struct fence_check *check = allocate(1, sizeof *check);

    check->core = core;
    return check;
}

void fence_check_destroy(struct fence_check *check)
{
    if (!check)
        return;
    MAP_FOREACH (slot, &check->tables)
        free(slot->value);
    map_clear(&check->tables);
    free(check);
}

/* ---- The fast path ---- */

/* A quick reference is not checked. So a shortcut lasts only while the tables justify it, and none
 * allows a store to a table. */
static void forget_shortcuts(const struct fence_check *check)
{
    if (check->core->quick.shortcuts)
        shortcuts_forget(check->core->quick.shortcuts);
}

void fence_check_device(struct fence_check *check)
{
    forget_shortcuts(check);
}

/* A kernel may clear A with no fence: at worst it then thinks a page idle. Were it to do so with D,
 * it would lose the store. */
static bool is_harmless(enum rule broken)
{
    return broken == RULE_NONE || broken == RULE_NOT_ACCESSED;
}

/* Of the page of an access that was in order. `leaf` is NULL in Bare. */
static void narrow_shortcut(const struct fence_check *check, const struct attempt *attempt,
                            const pte_t *leaf)
{
    const struct core *core = check->core;

    if (!core->quick.shortcuts)
        return;

    bool *allows = shortcut_for(core->quick.shortcuts, attempt->va >> PAGE_SHIFT)->allows;

    for (enum access op = ACCESS_LOAD; leaf && op <= ACCESS_FETCH; op++)
        allows[op] &= is_harmless(tables_check_leaf(&core->context, *leaf, op));
    allows[ACCESS_STORE] &= !map_get(&check->tables, attempt->pa >> PAGE_SHIFT);
}

/* ---- The history ---- */

static struct moment this_instruction(const struct core *core)
{
    return (struct moment){core->hart.pc, core->references};
}

static void watch(struct fence_check *check, paddr_t pte)
{
    struct watched_table *table = map_get(&check->tables, pte >> PAGE_SHIFT);

    if (!table) {
        table = allocate(1, sizeof *table);
        map_put(&check->tables, pte >> PAGE_SHIFT, table);
        forget_shortcuts(check);
    }
    table->relied_on[word_of(pte)] = true;
}

void fence_check_store(struct fence_check *check, paddr_t pa, unsigned size, uint64_t value)
{
    struct watched_table *table = map_get(&check->tables, pa >> PAGE_SHIFT);

    for (paddr_t at = pa; table && at < pa + size; at++, value >>= 8) {
        if (*ram_at(check->core->setup.ram, at) == (uint8_t)value)
            continue;
        if (table->relied_on[word_of(at)])
            forget_shortcuts(check);
        table->relied_on[word_of(at)] = false;
        table->changed[word_of(at)] = this_instruction(check->core);
    }
}

struct moment fence_check_last_change(const struct fence_check *check, paddr_t address)
{
    const struct watched_table *table = map_get(&check->tables, address >> PAGE_SHIFT);

    return table ? table->changed[word_of(address)] : (struct moment){0, 0};
}

void fence_check_fence(struct fence_check *check, struct fence fence)
{
    check->fences[check->fence_count++ % FENCES_KEPT] =
        (struct past_fence){fence, this_instruction(check->core)};
}

void fence_check_satp(struct fence_check *check)
{
    check->satp_written = this_instruction(check->core);
    check->satp_written.pc -= CSR_WRITE_LENGTH;
}

/* ---- The check ---- */

static void count_stale_use(struct fence_check *check, const struct attempt *attempt,
                            const struct lookup *now)
{
    struct core *core = check->core;

    forget_shortcuts(check);
    if (++core->own.stale_uses <= MOST_REPORTS)
        stale_use_report(check, attempt, now);
    else if (core->own.stale_uses == MOST_REPORTS + 1)
        fprintf(core->setup.messages, "Stale uses after the first %d are only counted.\n",
                MOST_REPORTS);
}

void fence_check_access(struct fence_check *check, const struct attempt *attempt)
{
    const struct core *core = check->core;

    if (core->context.bare) {
        narrow_shortcut(check, attempt, NULL);
        return;
    }

    struct lookup now = tables_look_up(core, attempt->va, attempt->op);

    if (!is_harmless(now.broken) || now.pa != attempt->pa) {
        count_stale_use(check, attempt, &now);
        return;
    }
    if (core->walked.count)
        check->fills[check->fill_count++ % FILLS_KEPT] =
            (struct fill){attempt->va, core->context.asid, core->references, now};
    for (unsigned i = 0; i < now.walk.count; i++)
        watch(check, now.walk.reads[i].address);
    narrow_shortcut(check, attempt, &now.walk.reads[now.walk.count - 1].pte);
}
