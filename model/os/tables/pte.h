/* Page-table entries, in the hardware's formats. */
#pragma once

#include "model/config.h"

/* Each field is the bit with that meaning, or 0 where the format has none. */
struct pte_format {
    pte_t valid, user, accessed, dirty;
    pte_t allows[3];    /* by enum access */
    pte_t pointer;      /* all that an entry leading to another table carries */
    pte_t large;        /* marks a leaf above the last level */
    pte_t swapped;      /* ours, in an invalid entry: its number is a disk block */
    unsigned number_at; /* the lowest bit of the frame or block number */
    unsigned unit_bits; /* a frame number counts units of 2^unit_bits bytes */
};

struct pte_format pte_format_for(const struct mmu_config *mmu);

static inline pte_t pte_number_for(const struct pte_format *format, paddr_t address)
{
    return address >> format->unit_bits << format->number_at;
}

static inline paddr_t pte_address(const struct pte_format *format, pte_t pte)
{
    return pte >> format->number_at << format->unit_bits;
}

static inline pte_t pte_pointer(const struct pte_format *format, paddr_t table)
{
    return pte_number_for(format, table) | format->pointer;
}

/* Level 0 is the last. A writable page is readable too: neither format has write-only. */
static inline pte_t pte_leaf(const struct pte_format *format, paddr_t address, unsigned permissions,
                             unsigned level)
{
    pte_t pte = pte_number_for(format, address) | format->valid | format->user;

    if (permissions & (MAY_READ | MAY_WRITE))
        pte |= format->allows[ACCESS_LOAD];
    if (permissions & MAY_WRITE)
        pte |= format->allows[ACCESS_STORE];
    if (permissions & MAY_EXECUTE)
        pte |= format->allows[ACCESS_FETCH];
    return level > 0 ? pte | format->large : pte;
}

/* The entry of a page that is not mapped. */
static inline pte_t pte_absent(const struct pte_format *format, block_t block)
{
    return block == NO_BLOCK ? 0 : (pte_t)block << format->number_at | format->swapped;
}

static inline block_t pte_block(const struct pte_format *format, pte_t pte)
{
    return pte & format->swapped ? (block_t)(pte >> format->number_at) : NO_BLOCK;
}

/* For an entry above the last level. */
static inline bool pte_is_pointer(const struct pte_format *format, pte_t pte)
{
    pte_t leaf = format->large | format->allows[ACCESS_LOAD] | format->allows[ACCESS_FETCH];

    return (pte & format->valid) && !(pte & leaf);
}

static inline bool pte_allows(const struct pte_format *format, pte_t pte, enum access op)
{
    pte_t needed = format->valid | format->allows[op];

    return (pte & needed) == needed;
}

/* The bits that an access leaves set. */
static inline pte_t pte_marks(const struct pte_format *format, enum access op)
{
    return op == ACCESS_STORE ? format->accessed | format->dirty : format->accessed;
}
