#include "sim/engine/verify/mapping.h"

#define X86_LARGE    0x80U
#define X86_RESERVED 0x3fe000U /* in a large page */

uint64_t size_at(const struct mmu_config *mmu, unsigned level)
{
    const struct mode_info *mode = mode_info(mmu->mode);

    return mode->levels == 1 ? mmu->page_size : (uint64_t)4096 << level * mode->index_bits;
}

vaddr_t page_start(const struct mmu_config *mmu, vaddr_t va, unsigned level)
{
    return va & UINT64_MAX >> (64 - mmu->address_bits) & -size_at(mmu, level);
}

unsigned levels_asked(const struct mmu_config *mmu, const struct asked *asked)
{
    const struct mode_info *mode = mode_info(mmu->mode);

    return mode->sign_extended ? (unsigned)min_u64(3 + asked->mode % 4, mode->levels)
                               : mode->levels;
}

bool is_in_range(const struct mmu_config *mmu, const struct asked *asked)
{
    if (mode_info(mmu->mode)->sign_extended) {
        uint64_t half = size_at(mmu, levels_asked(mmu, asked)) / 2;

        return asked->va < half || asked->va >= -half;
    }
    if (mmu->mode == MODE_FLAT && asked->va / mmu->page_size >= asked->context.length)
        return false;
    return asked->va >> (mmu->address_bits - 1) <= 1;
}

struct mapping mapping_above(unsigned level, unsigned asid)
{
    return (struct mapping){.asid = asid, .level = level + 1, .flags = RWX | U | A};
}

struct mapping mapping_root(const struct mmu_config *mmu, const struct asked *asked)
{
    struct mapping root = mapping_above(levels_asked(mmu, asked) - 1, asked->context.asid);

    root.base = asked->context.root & (mode_info(mmu->mode)->levels == 1 ? ~7ULL : ~0xfffULL);
    return root;
}

paddr_t pte_address(const struct mmu_config *mmu, const struct mapping *pointer, vaddr_t va)
{
    const struct mode_info *mode = mode_info(mmu->mode);
    uint64_t index = va >> log2_of(size_at(mmu, pointer->level - 1));

    if (mode->index_bits)
        index &= (1U << mode->index_bits) - 1;
    return (pointer->base + index * mode->pte_size) & (((paddr_t)1 << mode->physical_bits) - 1);
}

pte_t pte_bits(const struct mmu_config *mmu, unsigned flags)
{
    if (!is_x86(mmu))
        return flags;
    return (flags & V) | (flags & W ? 0x2U : 0) | (flags & U ? 0x4U : 0) | (flags & AD) >> 1 |
           (flags & G ? 0x100U : 0);
}

pte_t pte_to(const struct mmu_config *mmu, paddr_t address, unsigned level, unsigned flags)
{
    if (is_x86(mmu))
        return address | pte_bits(mmu, flags | V) | (level && flags & (R | X) ? X86_LARGE : 0);
    return address / size_at(mmu, 0) << 10 | flags | V;
}

static void read_x86(const struct mmu_config *mmu, struct mapping *mapping, unsigned inherited)
{
    pte_t pte = mapping->pte;
    bool large = mapping->level == 1 && pte & X86_LARGE;

    mapping->leaf = large || mapping->level == 0;
    mapping->base = pte & (large ? 0xffc00000 : 0xfffff000);
    mapping->flags = R | X;
    for (unsigned flag = W; flag <= D; flag *= 2) {
        if (pte & pte_bits(mmu, flag))
            mapping->flags |= flag & (A | (inherited & (W | U)) | (mapping->leaf ? G | D : 0));
    }
    if (!(pte & V))
        mapping->flaw = RULE_INVALID;
    else if (large && pte & X86_RESERVED)
        mapping->flaw = RULE_RESERVED;
}

static void read_riscv(const struct mmu_config *mmu, struct mapping *mapping, unsigned inherited)
{
    pte_t pte = mapping->pte;
    unsigned __int128 base = (unsigned __int128)(pte >> 10) * size_at(mmu, 0);

    mapping->leaf = pte & (R | X);
    mapping->base = (paddr_t)base;
    mapping->flags = (pte & 0xfe) | (inherited & G);
    if (!(pte & V) || (pte & (R | W)) == W)
        mapping->flaw = RULE_INVALID;
    else if (base >> mode_info(mmu->mode)->physical_bits || (!mapping->leaf && pte & (U | AD)))
        mapping->flaw = RULE_RESERVED;
    else if (!mapping->leaf && mapping->level == 0)
        mapping->flaw = RULE_LAST_LEVEL;
    else if (mapping->leaf && mapping->base & (size_at(mmu, mapping->level) - 1))
        mapping->flaw = RULE_ALIGNMENT;
}

struct mapping mapping_below(const struct mmu_config *mmu, const struct mapping *pointer,
                             vaddr_t va, pte_t pte)
{
    struct mapping mapping = {.va = page_start(mmu, va, pointer->level - 1),
                              .address = pte_address(mmu, pointer, va),
                              .pte = pte,
                              .asid = pointer->asid,
                              .level = pointer->level - 1};

    (is_x86(mmu) ? read_x86 : read_riscv)(mmu, &mapping, pointer->flags);
    if (mapping.flags & G)
        mapping.asid = 0;
    return mapping;
}

unsigned missing_marks(const struct mmu_config *mmu, const struct mapping *mapping, enum access op)
{
    unsigned needed = mapping->leaf ? (op == ACCESS_STORE ? AD : A) : is_x86(mmu) ? A : 0;

    return needed & ~mapping->flags;
}

enum rule objection(const struct mmu_config *mmu, const struct mapping *mapping,
                    const struct asked *asked)
{
    const struct mmu_context *context = &asked->context;
    const unsigned rights[] = {
        [ACCESS_LOAD] = context->mxr ? R | X : R, [ACCESS_STORE] = W, [ACCESS_FETCH] = X};
    bool users_page = mapping->flags & U, sum_helps = context->sum && asked->op != ACCESS_FETCH;

    if (mapping->flaw)
        return mapping->flaw;
    if (mapping->leaf && (context->user ? !users_page : users_page && !sum_helps))
        return RULE_PRIVILEGE;
    if (mapping->leaf && !(mapping->flags & rights[asked->op]))
        return RULE_PERMISSION;
    if (missing_marks(mmu, mapping, asked->op) && !context->update_ad && mmu->walker == BY_HARDWARE)
        return RULE_NO_UPDATE;
    return RULE_NONE;
}
