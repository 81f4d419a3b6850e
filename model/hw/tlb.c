#include "model/hw/tlb.h"

#include "model/base/allocate.h"

#include <stdlib.h>

#define BUCKETS_FOR_EACH_ENTRY 8

void tlb_create(struct tlb *tlb, const struct mmu_parameters *parameters, unsigned entries,
                unsigned ways, enum tlb_policy policy)
{
    unsigned hash_bits = 1;

    while (1U << hash_bits < BUCKETS_FOR_EACH_ENTRY * entries)
        hash_bits++;
    *tlb = (struct tlb){
        .parameters = parameters,
        .size = entries,
        .sets = ways ? entries / ways : 1,
        .ways = ways ? ways : entries,
        .entries = allocate(entries, sizeof(struct tlb_entry)),
        .buckets = allocate((size_t)1 << hash_bits, sizeof(struct tlb_entry *)),
        .hash_shift = 64 - hash_bits,
    };
    tlb->empty_ways = allocate(tlb->sets, sizeof(unsigned));
    for (unsigned slot = 0; slot < entries; slot++) {
        tlb->entries[slot].set = slot / tlb->ways;
        tlb->empty_ways[slot / tlb->ways]++;
    }
    replacement_create(&tlb->replacement, policy, tlb->sets, tlb->ways);
}

void tlb_destroy(struct tlb *tlb)
{
    replacement_destroy(&tlb->replacement);
    free(tlb->entries);
    free(tlb->buckets);
    free(tlb->empty_ways);
}

void tlb_reset(struct tlb *tlb)
{
    tlb_fence(tlb, (struct fence){0});
    replacement_reset(&tlb->replacement);
}

static unsigned set_of(const struct tlb *tlb, vaddr_t va)
{
    const struct mmu_parameters *parameters = tlb->parameters;

    if (tlb->sets == 1)
        return 0;
    return (unsigned)((low_bits(va, parameters->va_bits) >> parameters->page_bits) % tlb->sets);
}

/* The part of a page number that an entry of this level compares. */
static page_t tag_of(const struct tlb *tlb, page_t vpn, unsigned level)
{
    return vpn >> (level * tlb->parameters->index_bits);
}

static struct tlb_entry **bucket_of(const struct tlb *tlb, page_t vpn, unsigned level)
{
    return &tlb->buckets[tag_of(tlb, vpn, level) * 0x9e3779b97f4a7c15U >> tlb->hash_shift];
}

static bool holds(const struct tlb *tlb, const struct tlb_entry *entry, page_t vpn)
{
    return tag_of(tlb, entry->vpn ^ vpn, entry->translation.level) == 0;
}

static bool is_global(const struct tlb_entry *entry)
{
    return entry->translation.flags & FLAG_G;
}

struct tlb_entry *tlb_find(const struct tlb *tlb, vaddr_t va, unsigned asid)
{
    page_t vpn = page_number(tlb->parameters, va);
    struct tlb_entry *lowest = NULL;

    for (unsigned level = 0; tlb->levels_held >> level; level++) {
        for (struct tlb_entry *entry = *bucket_of(tlb, vpn, level); entry; entry = entry->next) {
            bool matches = holds(tlb, entry, vpn) && (entry->asid == asid || is_global(entry)) &&
                           entry->set == set_of(tlb, va);

            if (matches && (!lowest || entry < lowest))
                lowest = entry;
        }
    }
    return lowest;
}

static void set_valid(struct tlb *tlb, struct tlb_entry *entry, bool valid)
{
    size_t slot = (size_t)(entry - tlb->entries);

    tlb->valid_bits[slot / 8] ^= (uint8_t)((entry->valid != valid) << slot % 8);
    entry->valid = valid;
}

static void drop(struct tlb *tlb, struct tlb_entry *entry)
{
    struct tlb_entry **link = bucket_of(tlb, entry->vpn, entry->translation.level);

    while (*link != entry)
        link = &(*link)->next;
    *link = entry->next;
    set_valid(tlb, entry, false);
    entry->version++;
    tlb->empty_ways[entry->set]++;
}

/* The lowest empty way, or else the policy's victim. */
static struct tlb_entry *take_way(struct tlb *tlb, unsigned set)
{
    size_t slot = (size_t)set * tlb->ways;

    if (!tlb->empty_ways[set]) {
        slot = replacement_evict(&tlb->replacement, set);
    } else {
        while (tlb->entries[slot].valid)
            slot++;
    }
    replacement_fill(&tlb->replacement, slot);
    return &tlb->entries[slot];
}

/* A large or global entry hides those in higher ways that share an address with it. */
static void renew_hidden(struct tlb *tlb, struct tlb_entry *entry)
{
    struct tlb_entry *end = tlb->entries + (size_t)(entry->set + 1) * tlb->ways;

    for (struct tlb_entry *other = entry + 1; other < end; other++)
        other->version += holds(tlb, entry, other->vpn) || holds(tlb, other, entry->vpn);
}

__attribute__((flatten)) const struct tlb_entry *
tlb_write(struct tlb *tlb, vaddr_t va, unsigned asid, struct translation translation)
{
    if (!tlb->size)
        return NULL;

    page_t vpn = page_number(tlb->parameters, va);
    struct tlb_entry **bucket = bucket_of(tlb, vpn, translation.level);
    struct tlb_entry *entry = tlb_find(tlb, va, asid);

    if (entry)
        tlb_use(tlb, entry);
    else
        entry = take_way(tlb, set_of(tlb, va));
    if (entry->valid)
        drop(tlb, entry);

    set_valid(tlb, entry, true);
    entry->vpn = vpn;
    entry->asid = asid;
    entry->translation = translation;
    entry->next = *bucket;
    *bucket = entry;
    tlb->empty_ways[entry->set]--;
    tlb->levels_held |= 1U << translation.level;

    if (translation.level > 0 || is_global(entry))
        renew_hidden(tlb, entry);
    return entry;
}

static bool in_scope(const struct tlb_entry *entry, struct fence fence)
{
    return !fence.by_asid || (entry->asid == fence.asid && !is_global(entry));
}

static void fence_page(struct tlb *tlb, struct fence fence)
{
    page_t vpn = page_number(tlb->parameters, fence.va);

    for (unsigned level = 0; tlb->levels_held >> level; level++) {
        for (struct tlb_entry *entry = *bucket_of(tlb, vpn, level); entry; entry = entry->next) {
            if (holds(tlb, entry, vpn) && in_scope(entry, fence))
                drop(tlb, entry);
        }
    }
}

void tlb_fence(struct tlb *tlb, struct fence fence)
{
    if (fence.by_address) {
        fence_page(tlb, fence);
        return;
    }
    for (struct tlb_entry *entry = tlb->entries; entry < tlb->entries + tlb->size; entry++) {
        if (entry->valid && in_scope(entry, fence))
            drop(tlb, entry);
    }
    if (!fence.by_asid)
        tlb->levels_held = 0;
}

void tlb_renew(struct tlb *tlb)
{
    for (unsigned slot = 0; slot < tlb->size; slot++)
        tlb->entries[slot].version++;
}

/* ---- At the pins ---- */

struct tlb_module {
    struct module module;
    struct tlb_ports ports;
    struct tlb *tlb;
    const struct tlb_entry *found;
};

static void evaluate(struct module *module)
{
    struct tlb_module *self = (struct tlb_module *)module;
    const struct tlb_ports *port = &self->ports;
    vaddr_t va = get(port->vpn_i) << self->tlb->parameters->offset_bits;

    self->found = get(port->lookup_i) ? tlb_find(self->tlb, va, (unsigned)get(port->asid_i)) : NULL;
    set(port->hit_o, self->found != NULL);
    if (self->found)
        set_translation(port->level_o, port->ppn_o, port->flags_o, self->found->translation);
}

static void on_edge(struct module *module)
{
    struct tlb_module *self = (struct tlb_module *)module;
    const struct tlb_ports *port = &self->ports;

    if (self->found)
        tlb_use(self->tlb, self->found);
    if (!get(port->rst_i) && !get(port->write_i) && !get(port->fence_i))
        return;

    vaddr_t va = get(port->vpn_i) << self->tlb->parameters->offset_bits;
    unsigned asid = (unsigned)get(port->asid_i);

    if (get(port->write_i))
        tlb_write(self->tlb, va, asid,
                  translation_at(port->write_level_i, port->write_ppn_i, port->write_flags_i));
    if (get(port->fence_i))
        tlb_fence(self->tlb,
                  (struct fence){get(port->fence_by_va_i), get(port->fence_by_asid_i), va, asid});
    if (get(port->rst_i))
        tlb_reset(self->tlb);
    module_wake(module);
}

static void show_entries(struct module *module, const struct tlb *tlb)
{
    const struct mmu_parameters *parameters = tlb->parameters;

    module_show(module, "valid_q", -1, tlb->size, tlb->valid_bits);
    for (int i = 0; i < (int)tlb->size; i++) {
        const struct tlb_entry *entry = &tlb->entries[i];

        module_show(module, "vpn_q", i, parameters->vpn_bits, &entry->vpn);
        module_show(module, "asid_q", i, parameters->asid_bits, &entry->asid);
        module_show(module, "level_q", i, 3, &entry->translation.level);
        module_show(module, "ppn_q", i, parameters->ppn_bits, &entry->translation.ppn);
        module_show(module, "flags_q", i, FLAG_BITS, &entry->translation.flags);
    }
}

void tlb_module_add(struct module *parent, const char *name, struct tlb *tlb,
                    struct tlb_ports ports)
{
    struct tlb_module *self =
        module_add(parent, name, (struct module_type){sizeof *self, evaluate, on_edge});

    self->ports = ports;
    self->tlb = tlb;
    TLB_PORTS(BIND_PORT)
    show_entries(&self->module, tlb);
}
