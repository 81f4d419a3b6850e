/* The message for a stale use: what the MMU had kept, what changed it, and which fence is due. */
#include "sim/boot/core/fence_check.h"

#include <inttypes.h>

/* What went out of date. */
struct cause {
    const struct fill *fill;
    bool pointer;   /* a PTE above the leaf changed, or the root */
    bool from_walk; /* the stale entry is in the walk cache */
    struct moment when;
};

static bool same_page(vaddr_t a, vaddr_t b, unsigned level)
{
    return a >> level_shift(level) == b >> level_shift(level);
}

/* ---- The walk that the MMU still goes by ---- */

static bool gave_answer(const struct fill *fill, const struct attempt *attempt)
{
    return same_page(fill->va, attempt->va, fill->lookup.level) &&
           fill->lookup.pa - fill->va == attempt->pa - attempt->va;
}

/* Whether the fill passed through the table in which a shortened walk began. */
static bool gave_pointer(const struct fill *fill, vaddr_t va, paddr_t first_read)
{
    const struct walk *walk = &fill->lookup.walk;

    for (unsigned i = 1; i < walk->count; i++) {
        if (same_page(walk->reads[i].address, first_read, 0) &&
            same_page(fill->va, va, fill->lookup.level + walk->count - i))
            return true;
    }
    return false;
}

static const struct fill *find_fill(const struct fence_check *check, const struct attempt *attempt)
{
    const struct core *core = check->core;

    for (uint64_t age = 1; age <= min_u64(check->fill_count, FILLS_KEPT); age++) {
        const struct fill *fill = &check->fills[(check->fill_count - age) % FILLS_KEPT];

        if ((fill->asid == core->context.asid || fill->lookup.global) &&
            (core->walked.count ? gave_pointer(fill, attempt->va, core->walked.reads[0].address)
                                : gave_answer(fill, attempt)))
            return fill;
    }
    return NULL;
}

/* ---- What changed ---- */

static void name_store(const struct fence_check *check, struct moment store)
{
    fprintf(check->core->setup.messages, "the store at %s, reference %" PRIu64 ".\n",
            core_place(check->core, store.pc).text, store.reference);
}

static void tell_of_new_root(const struct fence_check *check, struct cause *cause,
                             const struct lookup *now)
{
    const struct core *core = check->core;
    const struct walk *old = &cause->fill->lookup.walk;

    fprintf(core->setup.messages,
            "  It had cached the PTE %s from the root table at 0x%" PRIx64
            ". The present root, 0x%" PRIx64 ", leads to %s.\n"
            "  satp was last changed at %s, and the entry still matches because %s.\n",
            pte_text(walk_last(old).pte).text, old->reads[0].address >> PAGE_SHIFT << PAGE_SHIFT,
            core->context.root,
            now->walk.count ? pte_text(walk_last(&now->walk).pte).text : "no PTE",
            core_place(core, check->satp_written.pc).text,
            cause->fill->lookup.global ? "it is global" : "the ASID is the same");
    cause->pointer = true;
    cause->when = check->satp_written;
}

static bool has_read(const struct walk *walk, paddr_t address)
{
    for (unsigned i = 0; i < walk->count; i++) {
        if (walk->reads[i].address == address)
            return true;
    }
    return false;
}

/* Of the highest PTE that has changed, on both the old path and `among`. False if none has. */
static bool tell_of_new_pte(const struct fence_check *check, struct cause *cause,
                            const struct walk *among)
{
    FILE *out = check->core->setup.messages;
    const struct lookup *old = &cause->fill->lookup;

    for (unsigned i = 0; i < old->walk.count; i++) {
        struct walk_read read = old->walk.reads[i];
        pte_t pte = ram_read_word(check->core->setup.ram, read.address, PTE_BYTES);

        if (pte == read.pte || !has_read(among, read.address))
            continue;
        cause->pointer = i + 1 < old->walk.count;
        cause->when = fence_check_last_change(check, read.address);
        fprintf(out,
                "  The level %u PTE at 0x%" PRIx64 " was %s and is now %s.\n  It was changed by ",
                old->level + old->walk.count - 1 - i, read.address, pte_text(read.pte).text,
                pte_text(pte).text);
        if (cause->when.reference >= cause->fill->reference) {
            name_store(check, cause->when);
        } else {
            fputs("a device, not by a store.\n", out);
            cause->when.reference = cause->fill->reference;
        }
        return true;
    }
    return false;
}

/* With no record of the old walk, the latest change to the new one is the best guess. */
static void tell_what_is_known(const struct fence_check *check, const struct lookup *now)
{
    FILE *out = check->core->setup.messages;
    struct moment latest = {0, 0};
    unsigned changed = 0;

    for (unsigned i = 0; i < now->walk.count; i++) {
        struct moment change = fence_check_last_change(check, now->walk.reads[i].address);

        if (change.reference > latest.reference)
            latest = change, changed = i;
    }
    fprintf(out, "  None of the last %u walks gave that answer: the entry is older%s.\n",
            FILLS_KEPT, check->core->setup.engine->rtl_dir ? ", or your Verilog is at fault" : "");
    if (!latest.reference)
        return;
    fprintf(out, "  The PTE at 0x%" PRIx64 " is now %s, after ", now->walk.reads[changed].address,
            pte_text(now->walk.reads[changed].pte).text);
    name_store(check, latest);
}

/* ---- Why no fence removed it ---- */

enum miss { COVERS, OTHER_PAGE, OTHER_ASID, SPARES_GLOBAL, SPARES_POINTERS };

static enum miss miss_of(struct fence fence, const struct cause *cause)
{
    const struct fill *fill = cause->fill;

    if (fence.by_address && cause->from_walk)
        return SPARES_POINTERS;
    if (fence.by_address && !same_page(fence.va, fill->va, fill->lookup.level))
        return OTHER_PAGE;
    if (fence.by_asid && fill->lookup.global)
        return SPARES_GLOBAL;
    return fence.by_asid && fence.asid != fill->asid ? OTHER_ASID : COVERS;
}

/* Of the fences since the change, the one that came nearest; with none, the last before it. */
static const struct past_fence *nearest_fence(const struct fence_check *check,
                                              const struct cause *cause)
{
    const struct past_fence *nearest = NULL;

    for (uint64_t age = 1; age <= min_u64(check->fence_count, FENCES_KEPT); age++) {
        const struct past_fence *past = &check->fences[(check->fence_count - age) % FENCES_KEPT];

        if (past->when.reference <= cause->when.reference)
            return nearest ? nearest : past;
        if (miss_of(past->fence, cause) == COVERS)
            return past;
        if (!nearest || miss_of(nearest->fence, cause) == OTHER_PAGE)
            nearest = past;
    }
    return nearest;
}

/* False if the fence was right, so that there is nothing to advise. */
static bool tell_of_fence(const struct fence_check *check, const struct cause *cause)
{
    FILE *out = check->core->setup.messages;
    const struct past_fence *past = nearest_fence(check, cause);

    if (!past || past->when.reference <= cause->when.reference) {
        fputs("  No sfence.vma has run since", out);
        if (past)
            fprintf(out, "; the last, at %s, came before",
                    core_place(check->core, past->when.pc).text);
        fputs(".\n", out);
        return true;
    }
    fprintf(out, "  The sfence.vma at %s ", core_place(check->core, past->when.pc).text);
    switch (miss_of(past->fence, cause)) {
    case OTHER_PAGE:
        fprintf(out, "named the address 0x%" PRIx64 ", which is in another page.\n",
                past->fence.va);
        return true;
    case OTHER_ASID:
        fprintf(out, "named ASID %u, but the entry has ASID %u.\n", past->fence.asid,
                cause->fill->asid);
        return true;
    case SPARES_GLOBAL:
        fputs("named an ASID, and so spared this entry, which is global.\n", out);
        return true;
    case SPARES_POINTERS:
        fputs("named an address, and so spared the pointers in the walk cache.\n", out);
        return true;
    default:
        fputs("covers the entry, so the MMU is wrong to have kept it.\n", out);
        return false;
    }
}

static void advise(FILE *out, const struct cause *cause, vaddr_t va)
{
    if (cause->pointer)
        fputs("  After the change, run sfence.vma with rs1 = x0, since more than a leaf changed,",
              out);
    else
        fprintf(out, "  After the change, run sfence.vma with 0x%" PRIx64 " in rs1,",
                va >> PAGE_SHIFT << PAGE_SHIFT);
    if (cause->fill->lookup.global)
        fputs(" and rs2 = x0.\n", out);
    else
        fprintf(out, " and rs2 = x0 or holding ASID %u.\n", cause->fill->asid);
}

void stale_use_report(struct fence_check *check, const struct attempt *attempt,
                      const struct lookup *now)
{
    const struct core *core = check->core;
    FILE *out = core->setup.messages;
    struct cause cause = {find_fill(check, attempt), .from_walk = core->walked.count > 0};

    fprintf(out, "reference %" PRIu64 ": stale translation at %s\n", core->references,
            core_place(core, core->hart.pc).text);
    fprintf(out, "  The MMU sent a %s 0x%" PRIx64 " to 0x%" PRIx64 ", but the tables now ",
            access_phrase(attempt->op), attempt->va, attempt->pa);
    if (now->broken && !(is_ad_rule(now->broken) && now->pa != attempt->pa))
        fprintf(out, "refuse it, because %s.\n", rule_text(now->broken));
    else
        fprintf(out, "give 0x%" PRIx64 ".\n", now->pa);

    if (walks_end_alike(&core->walked, &now->walk)) {
        fprintf(out,
                "  It has just read the PTE at 0x%" PRIx64 ", which holds %s, so no fence is "
                "missing: the MMU is wrong.\n",
                walk_last(&now->walk).address, pte_text(walk_last(&now->walk).pte).text);
        return;
    }
    if (!cause.fill) {
        tell_what_is_known(check, now);
        return;
    }

    const struct walk *old = &cause.fill->lookup.walk;

    /* Two roots may share the table that changed. */
    if (!same_page(old->reads[0].address, core->context.root, 0)) {
        if (!tell_of_new_pte(check, &cause, &now->walk))
            tell_of_new_root(check, &cause, now);
    } else if (!tell_of_new_pte(check, &cause, old)) {
        fputs("  No PTE has changed: either the mode in satp or PMP has, which needs a full "
              "sfence.vma, or the MMU is wrong.\n",
              out);
        return;
    }
    if (cause.when.reference != check->last_explained && tell_of_fence(check, &cause))
        advise(out, &cause, attempt->va);
    check->last_explained = cause.when.reference;
}
