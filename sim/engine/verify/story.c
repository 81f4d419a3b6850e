#include "sim/engine/verify/story.h"

#include "model/hw/pins.h"
#include "sim/host/units.h"

struct sentence pte_in_words(const struct mmu_config *mmu, pte_t pte)
{
    static const char *const x86_names[] = {"P", "W", "U", "", "", "A", "D", "S", "G"};
    static const char *const names[] = {"V", "R", "W", "X", "U", "G", "A", "D", ""};
    struct mapping above = mapping_above(0, 0);
    struct sentence flags = {""};

    for (unsigned bit = 0; bit < COUNT_OF(names); bit++) {
        if (pte >> bit & 1)
            flags = say("%s%s", flags.text, (is_x86(mmu) ? x86_names : names)[bit]);
    }
    if (!(pte & V))
        return say(HEX " (not valid)", pte);
    return say(HEX " (%s, to " HEX ")", pte, flags.text, mapping_below(mmu, &above, 0, pte).base);
}

struct sentence access_in_words(const struct mmu_config *mmu, const struct memory_access *access)
{
    if (!access->write)
        return say("a read of the PTE at " HEX, access->address);
    return say("a write of %s at " HEX ", in place of " HEX, pte_in_words(mmu, access->data).text,
               access->address, access->expected);
}

struct sentence data_access_in_words(const struct memory_access *access)
{
    if (!access->write)
        return say("a read of the line that holds " HEX, access->address);
    return say("a write of the byte " HEX " at " HEX, access->data, access->address);
}

struct sentence outcome_in_words(enum outcome outcome, paddr_t pa)
{
    static const char *const faults[] = {[OUTCOME_PAGE_FAULT] = "a page fault",
                                         [OUTCOME_ACCESS_FAULT] = "an access fault",
                                         [OUTCOME_TLB_MISS] = "a TLB miss"};

    return outcome == OUTCOME_DONE ? say("done, at " HEX, pa) : say("%s", faults[outcome]);
}

static struct sentence context_in_words(const struct mmu_config *mmu, const struct asked *asked)
{
    const struct mmu_context *context = &asked->context;
    struct sentence table = {""};

    if (!asked->mode)
        return say("Bare");
    if (mmu->mode == MODE_BASE_LIMIT)
        return say("base " HEX ", limit " HEX, context->root, context->length);
    if (has_table_in_memory(mmu))
        table = say(", ASID %u", context->asid);
    if (has_table_in_memory(mmu) && mmu->walker == BY_HARDWARE)
        table = say("%s, root " HEX, table.text, context->root);
    if (mmu->mode == MODE_FLAT)
        table = say("%s, length " HEX, table.text, context->length);
    if (asked->mode != (mode_info(mmu->mode)->sign_extended ? 5 + mode_info(mmu->mode)->levels : 1))
        table = say("%s, mode_i %u", table.text, asked->mode);
    return say("%s%s%s%s%s", context->user ? "user" : "supervisor", context->sum ? ", SUM" : "",
               context->mxr ? ", MXR" : "", context->update_ad ? "" : ", updating off", table.text);
}

static struct sentence command_in_words(const struct mmu_config *mmu, const struct step *step)
{
    struct fence fence = step->fence;

    switch (step->command) {
    case CMD_FENCE:
        return say("fence %s, %s",
                   fence.by_address ? say("address " HEX, fence.va).text : "every address",
                   fence.by_asid ? say("ASID %u", fence.asid).text : "every ASID");
    case CMD_WRITE:
        return say("write the entry %s for " HEX ", level %u, ASID %u",
                   pte_in_words(mmu, step->word).text, fence.va, step->level, fence.asid);
    case CMD_READ:
        return say("read the register for " HEX, fence.va);
    default:
        return say("command %u, which does nothing", step->command);
    }
}

struct sentence step_in_words(const struct mmu_config *mmu, const struct step *step)
{
    static const char *const verbs[] = {"load", "store", "fetch"};
    const struct asked *asked = &step->asked;

    if (step->kind == STEP_COMMAND)
        return command_in_words(mmu, step);
    return say("%s " HEX " (%s)", verbs[asked->op], asked->va, context_in_words(mmu, asked).text);
}

static void add_count(struct sentence *words, const char *option, uint64_t count)
{
    if (count)
        *words = say("%s --%s %" PRIu64, words->text, option, count);
}

struct sentence hardware_in_words(const struct mmu_config *mmu)
{
    static const char *const policies[] = {"lru", "fifo", "plru", "random"};
    const struct mode_info *mode = mode_info(mmu->mode);
    struct sentence words = say("--mode %s", mode->name);

    if (mmu->page_size != 4096 && mode->levels)
        words = say("%s --page-size %s", words.text, format_size(mmu->page_size).text);
    if (mmu->address_bits != mode->address_bits)
        add_count(&words, "address-bits", mmu->address_bits);
    if (has_table_in_memory(mmu) && mmu->tlb_entries != 16)
        words = say("%s --tlb %" PRIu64, words.text, mmu->tlb_entries);
    add_count(&words, "tlb-ways", mmu->tlb_ways);
    if (mmu->tlb_policy != TLB_LRU)
        words = say("%s --tlb-policy %s", words.text, policies[mmu->tlb_policy]);
    add_count(&words, "l2-tlb", mmu->l2_tlb_entries);
    add_count(&words, "l2-tlb-ways", mmu->l2_tlb_ways);
    add_count(&words, "walk-cache", mmu->walk_cache_entries);
    if (mmu->walker == BY_SOFTWARE)
        words = say("%s --walker software", words.text);
    if (mmu->cache.size)
        words = say("%s --cache %s:%" PRIu64 ":%" PRIu64, words.text,
                    format_size(mmu->cache.size).text, mmu->cache.ways, mmu->cache.line);
    return words;
}
