/* Either TLB, and each level of the walk cache. Hardware compares all the ways of a set at once;
 * the twin finds the same entry through a hash table. */
#pragma once

#include "model/hw/replacement.h"
#include "model/hw/translation.h"

struct tlb_entry {
    bool valid;
    page_t vpn; /* of the address that missed */
    unsigned asid;
    struct translation translation;

    unsigned set;
    struct tlb_entry *next; /* in its hash bucket */
    /* Changes whenever a lookup that found this entry might find something else. */
    uint64_t version;
};

struct tlb {
    const struct mmu_parameters *parameters;
    unsigned size, sets, ways;
    struct tlb_entry *entries;
    struct replacement replacement;

    struct tlb_entry **buckets;
    unsigned hash_shift;
    unsigned levels_held;                    /* a bit for each level that an entry may have */
    uint8_t valid_bits[MAX_TLB_ENTRIES / 8]; /* for probes */
    unsigned *empty_ways;                    /* for each set */
};

/* A TLB may have no entries. No ways means fully associative. */
void tlb_create(struct tlb *tlb, const struct mmu_parameters *parameters, unsigned entries,
                unsigned ways, enum tlb_policy policy);
void tlb_destroy(struct tlb *tlb);
void tlb_reset(struct tlb *tlb);

/* The matching entry in the lowest way, or NULL. */
struct tlb_entry *tlb_find(const struct tlb *tlb, vaddr_t va, unsigned asid);
/* Returns the entry, unless the TLB has none. */
const struct tlb_entry *tlb_write(struct tlb *tlb, vaddr_t va, unsigned asid,
                                  struct translation translation);
void tlb_fence(struct tlb *tlb, struct fence fence);

/* Gives every entry a new version. */
void tlb_renew(struct tlb *tlb);

static inline void tlb_use(struct tlb *tlb, const struct tlb_entry *entry)
{
    replacement_use(&tlb->replacement, (size_t)(entry - tlb->entries));
}

/* ---- At the pins ---- */

#define TLB_PORTS(X)                                                                               \
    X(SAMPLED, rst_i)                                                                              \
    X(INPUT, vpn_i)                                                                                \
    X(INPUT, asid_i)                                                                               \
    X(INPUT, lookup_i)                                                                             \
    X(OUTPUT, hit_o)                                                                               \
    X(OUTPUT, level_o)                                                                             \
    X(OUTPUT, ppn_o)                                                                               \
    X(OUTPUT, flags_o)                                                                             \
    X(SAMPLED, write_i)                                                                            \
    X(SAMPLED, write_level_i)                                                                      \
    X(SAMPLED, write_ppn_i)                                                                        \
    X(SAMPLED, write_flags_i)                                                                      \
    X(SAMPLED, fence_i)                                                                            \
    X(SAMPLED, fence_by_va_i)                                                                      \
    X(SAMPLED, fence_by_asid_i)

struct tlb_ports {
    TLB_PORTS(DECLARE_PORT)
};

void tlb_module_add(struct module *parent, const char *name, struct tlb *tlb,
                    struct tlb_ports ports);
