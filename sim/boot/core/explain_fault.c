#include "sim/boot/core/explain_fault.h"

#include <inttypes.h>

static void show_read(FILE *out, vaddr_t va, unsigned level, struct walk_read read)
{
    unsigned index = table_index(va, level);

    fprintf(out,
            "  level %u: index %u, so the PTE is at 0x%" PRIx64 " + 8 x %u = 0x%" PRIx64
            ". It holds %s",
            level, index, read.address - (paddr_t)PTE_BYTES * index, index, read.address,
            pte_text(read.pte).text);
    if (!(read.pte & RISCV_V))
        fputs("\n", out);
    else
        fprintf(out, ": %s at 0x%" PRIx64 "\n",
                !is_leaf(read.pte) ? "a pointer to the table"
                : level            ? "a leaf for the superpage"
                                   : "a leaf for the page",
                pte_target(read.pte));
}

static void show_walks(const struct core *core, const struct attempt *attempt,
                       const struct lookup *lookup)
{
    FILE *out = core->setup.messages;
    const struct walk *walked = &core->walked, *tables = &lookup->walk;

    if (!walked->count && tables->count) {
        fputs("  The MMU answered from a TLB, and read no PTE. The tables say:\n", out);
    } else if (walked->count && !walks_end_alike(walked, tables)) {
        for (const struct walk_read *read = walked->reads; read < walked->reads + walked->count;
             read++)
            fprintf(out, "  The MMU read %s at 0x%" PRIx64 "\n", pte_text(read->pte).text,
                    read->address);
        fputs("  That is not where the tables now lead. They say:\n", out);
    } else if (walked->count < tables->count) {
        fprintf(out, "  The walk cache let the MMU begin at level %u.\n",
                lookup->level + walked->count - 1);
    }
    for (unsigned i = 0; i < tables->count; i++)
        show_read(out, attempt->va, core->context.levels - 1 - i, tables->reads[i]);
}

static void show_verdict(const struct core *core, const struct lookup *lookup)
{
    FILE *out = core->setup.messages;
    bool ad = is_ad_rule(lookup->broken);

    if (lookup->broken && !ad)
        fprintf(out, "  Refused because %s.\n", rule_text(lookup->broken));
    else if (ad && !core->context.update_ad)
        fprintf(out, "  Refused because %s, and with --ad software the kernel must set it.\n",
                rule_text(lookup->broken));
    else if (walks_end_alike(&core->walked, &lookup->walk))
        fputs("  The tables allow this access, so the MMU is wrong to refuse it.\n", out);
    else
        fputs("  The tables allow this access, but the MMU used what it had cached before they "
              "changed: an sfence.vma is missing.\n",
              out);
}

void explain_fault(const struct core *core, const struct attempt *attempt)
{
    FILE *out = core->setup.messages;
    const struct mmu_context *context = &core->context;

    fprintf(out, "reference %" PRIu64 ": %s at %s\n", core->references,
            cause_name(core->hart.raised.cause), core_place(core, core->hart.pc).text);
    fprintf(out, "  A %s-mode %s 0x%" PRIx64, privilege_name(core->regime.privilege),
            access_phrase(attempt->op), attempt->va);
    if (context->bare) {
        fputs(". Translation is off, so the MMU is wrong to refuse it.\n", out);
        return;
    }
    fprintf(out, ", in Sv%u with ASID %u and the root table at 0x%" PRIx64 ".\n",
            level_shift(context->levels), context->asid, context->root);

    struct lookup lookup = tables_look_up(core, attempt->va, attempt->op);

    show_walks(core, attempt, &lookup);
    show_verdict(core, &lookup);
}
