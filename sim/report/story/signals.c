#include "sim/report/story/signals.h"

#include "model/base/allocate.h"
#include "model/hw/translation.h"

#include <stdlib.h>

static bool exists(const struct words *words)
{
    return words->each || words->bits;
}

static struct words find_words(const struct engine *engine, const char *module, const char *name,
                               unsigned count)
{
    char *stem = format_text("%s.%s", module, name);
    size_t length = strlen(stem);
    struct words words = {.each = allocate(count, sizeof(struct probe *))};
    unsigned found = 0;

    for (const struct probe *probe = engine->probes; probe < engine->probes + engine->probe_count;
         probe++) {
        if (strncmp(probe->name, stem, length) != 0)
            continue;

        const char *rest = probe->name + length;
        unsigned long index = *rest == '[' ? strtoul(rest + 1, NULL, 10) : count;

        if (!*rest && probe->width == count) {
            words.bits = probe;
        } else if (index < count && probe->width <= 64) {
            words.each[index] = probe;
            found++;
        }
    }
    if (found < count) {
        free(words.each);
        words.each = NULL;
    }
    free(stem);
    return words;
}

/* For anything wider than a bit, a vector would be some other signal. */
static struct words find_array(const struct engine *engine, const char *module, const char *name,
                               unsigned count)
{
    return (struct words){.each = find_words(engine, module, name, count).each};
}

/* 0 if there is no such signal. */
static uint64_t word_at(const struct words *words, unsigned index)
{
    uint64_t value = 0;

    if (words->bits)
        return ((const uint8_t *)words->bits->value)[index / 8] >> index % 8 & 1;
    if (!words->each)
        return 0;
    memcpy(&value, words->each[index]->value, divide_up(words->each[index]->width, 8));
    return low_bits(value, words->each[index]->width);
}

static struct tlb_signals find_tlb(const struct engine *engine, const char *module, unsigned size,
                                   unsigned ways, unsigned shown)
{
    if (!size)
        return (struct tlb_signals){0};
    return (struct tlb_signals){
        .size = size,
        .ways = ways ? ways : size,
        .shown = shown,
        .valid = find_words(engine, module, "valid_q", size),
        .vpn = find_array(engine, module, "vpn_q", size),
        .asid = find_array(engine, module, "asid_q", size),
        .level = find_array(engine, module, "level_q", size),
        .ppn = find_array(engine, module, "ppn_q", size),
        .flags = find_array(engine, module, "flags_q", size),
        .last = allocate(size, sizeof(struct tlb_row)),
    };
}

void signals_find(struct signals *signals, const struct engine *engine,
                  const struct geometry *geometry)
{
    const struct mmu_parameters *mmu = &geometry->mmu;
    unsigned shown = mmu->tlb_entries && mmu->l2_tlb_entries ? ROWS_SHOWN / 2 : ROWS_SHOWN;

    *signals = (struct signals){
        .tlbs = {
            find_tlb(engine, "mmu.paging.tlb", mmu->tlb_entries, mmu->tlb_ways, shown),
            find_tlb(engine, "mmu.paging.l2_tlb", mmu->l2_tlb_entries, mmu->l2_tlb_ways, shown)}};
    if (mmu->mode != MODE_REGISTERS)
        return;

    struct register_signals *registers = &signals->registers;
    unsigned count = 1U << mmu->vpn_bits;

    registers->pte = find_array(engine, "mmu.register_table", "pte_q", count);
    registers->written = find_words(engine, "mmu.register_table", "written_q", count);
    registers->count = exists(&registers->pte) ? count : 0;
}

void signals_free(struct signals *signals)
{
    for (struct tlb_signals *tlb = signals->tlbs; tlb < signals->tlbs + 2; tlb++) {
        free(tlb->valid.each);
        free(tlb->vpn.each);
        free(tlb->asid.each);
        free(tlb->level.each);
        free(tlb->ppn.each);
        free(tlb->flags.each);
        free(tlb->last);
    }
    free(signals->registers.pte.each);
    free(signals->registers.written.each);
}

pte_t signals_read_register(const struct signals *signals, page_t page)
{
    const struct register_signals *registers = &signals->registers;

    if (exists(&registers->written) && !word_at(&registers->written, (unsigned)page))
        return 0;
    return word_at(&registers->pte, (unsigned)page);
}

static struct tlb_row read_entry(const struct tlb_signals *tlb, const struct geometry *geometry,
                                 unsigned entry)
{
    const struct mmu_parameters *mmu = &geometry->mmu;

    if (!word_at(&tlb->valid, entry))
        return (struct tlb_row){0};

    unsigned level = tlb->level.each
                         ? (unsigned)min_u64(word_at(&tlb->level, entry), mmu->levels - 1)
                         : geometry->leaf_level;
    vaddr_t va = word_at(&tlb->vpn, entry) << mmu->offset_bits;

    va -= low_bits(va, leaf_shift(geometry, level));
    if (mmu->sign_extended && va >> (mmu->va_bits - 1))
        va |= UINT64_MAX << mmu->va_bits;
    return (struct tlb_row){
        .valid = true,
        .page = va >> geometry->page_shift,
        .frame = word_at(&tlb->ppn, entry) << mmu->offset_bits >> geometry->page_shift,
        .asid = (unsigned)word_at(&tlb->asid, entry),
        .level = level,
        .flags = (unsigned)word_at(&tlb->flags, entry),
    };
}

static bool are_alike(const struct tlb_row *a, const struct tlb_row *b)
{
    return a->valid == b->valid && a->page == b->page && a->frame == b->frame &&
           a->asid == b->asid && a->level == b->level && a->flags == b->flags;
}

static bool holds(const struct tlb_signals *tlb, const struct geometry *geometry,
                  const struct tlb_row *row, const struct scene *scene)
{
    bool in_space = !tlb->asid.each || row->asid == scene->context.asid || (row->flags & FLAG_G);

    return row->valid && in_space && scene->levels &&
           (row->page << geometry->page_shift ^ scene->va) >> leaf_shift(geometry, row->level) == 0;
}

static void read_tlb(struct tlb_signals *tlb, const struct geometry *geometry,
                     const struct scene *scene, struct tlb_scene *view)
{
    const struct mmu_parameters *mmu = &geometry->mmu;

    *view = (struct tlb_scene){
        .size = tlb->size,
        .ways = tlb->ways,
        .hidden = !exists(&tlb->valid) || !tlb->vpn.each || !tlb->ppn.each,
        .has_asids = tlb->asid.each,
        .has_flags = tlb->flags.each,
        .entry = NO_ENTRY,
        .news.filled = NO_ENTRY,
    };
    if (!tlb->size || view->hidden)
        return;

    /* Several sets may each have a copy of a superpage, and the address's own set is looked in. */
    unsigned set =
        (unsigned)((low_bits(scene->va, mmu->va_bits) >> mmu->page_bits) % (tlb->size / tlb->ways));
    int focus = tlb->ways < tlb->size ? (int)(set * tlb->ways) : NO_ENTRY;

    for (unsigned entry = 0; entry < tlb->size; entry++) {
        struct tlb_row row = read_entry(tlb, geometry, entry), *last = &tlb->last[entry];

        if (holds(tlb, geometry, &row, scene) &&
            (view->entry == NO_ENTRY ||
             (entry / tlb->ways == set && (unsigned)view->entry / tlb->ways != set)))
            view->entry = (int)entry;
        if (row.valid && !are_alike(&row, last)) {
            view->news.filled = (int)entry;
            view->news.fill = row;
            view->news.replaced = *last;
        } else if (!row.valid && last->valid && view->news.dropped++ == 0) {
            view->news.first_dropped = *last;
            focus = (int)entry;
        }
        *last = row;
    }
    if (view->entry != NO_ENTRY && !view->news.dropped)
        focus = view->entry;
    if (focus != NO_ENTRY)
        tlb->first_shown = (unsigned)focus / tlb->shown * tlb->shown;
    view->rows.first = tlb->first_shown;
    view->rows.count = (unsigned)min_u64(tlb->shown, tlb->size - tlb->first_shown);
    memcpy(view->rows.at, &tlb->last[tlb->first_shown], view->rows.count * sizeof *tlb->last);
}

void signals_read_tlbs(struct signals *signals, const struct geometry *geometry,
                       struct scene *scene)
{
    for (size_t i = 0; i < COUNT_OF(scene->tlbs); i++)
        read_tlb(&signals->tlbs[i], geometry, scene, &scene->tlbs[i]);
}
