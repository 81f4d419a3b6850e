#include "sim/boot/core/state.h"

#include <inttypes.h>

bool tables_may_use(const struct core *core, paddr_t address, enum access op)
{
    return ram_contains(core->setup.ram, address) &&
           extent_holds(pmp_allowed_around(&core->hart.pmp, address, op, PRIVILEGE_SUPERVISOR),
                        address, PTE_BYTES);
}

static enum rule check_form(pte_t pte, unsigned level)
{
    if (!(pte & RISCV_V))
        return RULE_INVALID;
    if (pte >> 54)
        return RULE_RESERVED_BITS;
    if ((pte & RISCV_W) && !(pte & RISCV_R))
        return RULE_WRITE_ONLY;
    if (is_leaf(pte))
        return low_bits(pte_target(pte), level_shift(level)) ? RULE_MISALIGNED : RULE_NONE;
    if (level == 0)
        return RULE_NO_LEAF;
    return pte & (RISCV_U | RISCV_A | RISCV_D) ? RULE_POINTER_FLAGS : RULE_NONE;
}

enum rule tables_check_leaf(const struct mmu_context *context, pte_t pte, enum access op)
{
    bool user_page = pte & RISCV_U;

    if (context->user && !user_page)
        return RULE_NOT_USER;
    if (!context->user && user_page && op == ACCESS_FETCH)
        return RULE_USER_CODE;
    if (!context->user && user_page && !context->sum)
        return RULE_USER_DATA;
    if (op == ACCESS_LOAD && !(pte & RISCV_R) && !(context->mxr && (pte & RISCV_X)))
        return RULE_NOT_READABLE;
    if (op == ACCESS_STORE && !(pte & RISCV_W))
        return RULE_NOT_WRITABLE;
    if (op == ACCESS_FETCH && !(pte & RISCV_X))
        return RULE_NOT_EXECUTABLE;
    if (op == ACCESS_STORE && !(pte & RISCV_D))
        return RULE_NOT_DIRTY;
    return pte & RISCV_A ? RULE_NONE : RULE_NOT_ACCESSED;
}

struct lookup tables_look_up(const struct core *core, vaddr_t va, enum access op)
{
    const struct mmu_context *context = &core->context;
    struct lookup lookup = {.level = context->levels};
    paddr_t table = context->root;

    if (sign_extend(va, level_shift(context->levels)) != va)
        lookup.broken = RULE_NOT_CANONICAL;
    while (!lookup.broken) {
        paddr_t address = table + (paddr_t)PTE_BYTES * table_index(va, lookup.level - 1);

        if (!tables_may_use(core, address, ACCESS_LOAD)) {
            lookup.broken = RULE_UNREADABLE;
            break;
        }

        pte_t pte = ram_read_word(core->setup.ram, address, PTE_BYTES);

        walk_add(&lookup.walk, address, pte);
        lookup.broken = check_form(pte, --lookup.level);
        lookup.global |= (pte & RISCV_G) != 0;
        table = pte_target(pte);
        if (!lookup.broken && is_leaf(pte)) {
            lookup.broken = tables_check_leaf(context, pte, op);
            lookup.pa = table + low_bits(va, level_shift(lookup.level));
            break;
        }
    }
    return lookup;
}

/* ---- In words ---- */

const char *rule_text(enum rule rule)
{
    static const char *const texts[] = {"",
#define X(NAME, text) text,
                                        RULES(X)
#undef X
    };

    return texts[rule];
}

struct pte_text pte_text(pte_t pte)
{
    char flags[2 * 8 + 1] = " not valid", *next = flags;
    struct pte_text result;

    for (unsigned bit = 0; bit < 8 && (pte & RISCV_V); bit++) {
        if (pte >> bit & 1)
            next += sprintf(next, " %c", "VRWXUGAD"[bit]);
    }
    snprintf(result.text, sizeof result.text, "0x%" PRIx64 " (%s)", pte, flags + 1);
    return result;
}

const char *access_phrase(enum access op)
{
    static const char *const phrases[] = {"load from", "store to", "fetch from"};

    return phrases[op];
}
