/* A mapping ties a virtual page of one process to a page, through one PTE. Every change to a leaf
 * PTE is made here or in huge.c, and follows one rule: gather A and D, write, fence. */
#pragma once

#include "model/os/base/region.h"
#include "model/os/memory/page.h"

struct mapping {
    struct process *process;
    page_t number;
    paddr_t entry; /* of its PTE */
    struct page *page;
    TAILQ_ENTRY(mapping) link;

    unsigned permissions;
    bool shared, implicit; /* as its region is */
    bool present;          /* the PTE is valid */
    bool huge;             /* the PTE is a huge page's, common to all the mappings in it */

    /* For the working set */
    bool used; /* A was seen since the last sample */
    bool in_working_set;
    uint64_t last_used; /* in references of the process */
};

/* NULL if the process has never touched the page. */
struct mapping *mapping_find(const struct process *process, page_t number);
/* Finds it, or creates one that is not present. */
struct mapping *mapping_get(struct process *process, const struct region *region, page_t number);
/* Copies process, number, page, permissions and flags from `model`; with `huge`, its entry too. */
struct mapping *mapping_create(struct mapping model);
void mapping_destroy(struct mapping *mapping);
/* When the whole page table is about to go, so that the PTE need not be changed. */
void mapping_abandon(struct mapping *mapping);
void mapping_repoint(struct mapping *mapping, struct page *page);

/* Whether a store must first give the mapping a page of its own. */
static inline bool mapping_copies_on_write(const struct mapping *mapping)
{
    return !mapping->shared && (mapping->page->cached || mapping->page->mapping_count > 1);
}

/* Makes the PTE valid, with all that the mapping now allows and with `marks` (A, D) set.
 * The page must be resident. */
void mapping_install(struct mapping *mapping, pte_t marks);
/* Makes the PTE invalid, and leaves the page's disk block in it. */
void mapping_withdraw(struct mapping *mapping);
/* Passes A and D on to the page, and clears those in `clear`. Returns the PTE that results. */
pte_t mapping_gather(struct mapping *mapping, pte_t clear);
/* The disk block, from the PTE of a mapping that is not present. */
block_t mapping_block(struct mapping *mapping);

void mapping_set_present(struct mapping *mapping, bool present);
