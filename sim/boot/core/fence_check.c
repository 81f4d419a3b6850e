#include "sim/boot/core/fence_check.h"

#include "model/base/allocate.h"

#include <stdlib.h>

#define MOST_REPORTS     100
#define CSR_WRITE_LENGTH 4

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

/* ---- The history ---- */

static struct moment this_instruction(const struct core *core)
{
    return (struct moment){core->hart.pc, core->references};
}

static void remember_fill(struct fence_check *check, vaddr_t va, const struct lookup *lookup)
{
    const struct core *core = check->core;

    check->fills[check->fill_count++ % FILLS_KEPT] =
        (struct fill){va, core->context.asid, core->references, *lookup};
    for (unsigned i = 0; i < lookup->walk.count; i++) {
        uint64_t table = lookup->walk.reads[i].address >> PAGE_SHIFT;

        if (!map_get(&check->tables, table))
            map_put(&check->tables, table, allocate(PAGE_BYTES / PTE_BYTES, sizeof(struct moment)));
    }
}

void fence_check_store(struct fence_check *check, paddr_t pa, unsigned size, uint64_t value)
{
    struct moment *changes = map_get(&check->tables, pa >> PAGE_SHIFT);

    for (unsigned i = 0; changes && i < size; i++) {
        if (*ram_at(check->core->setup.ram, pa + i) != (uint8_t)(value >> 8 * i))
            changes[(pa + i) % PAGE_BYTES / PTE_BYTES] = this_instruction(check->core);
    }
}

struct moment fence_check_last_change(const struct fence_check *check, paddr_t address)
{
    const struct moment *changes = map_get(&check->tables, address >> PAGE_SHIFT);

    return changes ? changes[address % PAGE_BYTES / PTE_BYTES] : (struct moment){0, 0};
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

/* A kernel may clear A with no fence: at worst it then thinks a page idle. Were it to do so with D,
 * it would lose the store. */
static bool justifies(const struct lookup *lookup, paddr_t pa)
{
    return (!lookup->broken || lookup->broken == RULE_NOT_ACCESSED) && lookup->pa == pa;
}

void fence_check_access(struct fence_check *check, const struct attempt *attempt)
{
    struct core *core = check->core;
    struct lookup now = tables_look_up(core, attempt->va, attempt->op);

    if (justifies(&now, attempt->pa)) {
        if (core->walked.count)
            remember_fill(check, attempt->va, &now);
    } else if (++core->own.stale_uses <= MOST_REPORTS) {
        stale_use_report(check, attempt, &now);
    } else if (core->own.stale_uses == MOST_REPORTS + 1) {
        fprintf(core->setup.messages, "Stale uses after the first %d are only counted.\n",
                MOST_REPORTS);
    }
}
