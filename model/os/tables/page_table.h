/* Page tables in simulated RAM. They live above the user frames and the zero page. */
#pragma once

#include "model/os/tables/pte.h"
#include "model/workload.h"

struct kernel;

/* The shape of the tables, and the memory that they come from. */
struct table_pool {
    const struct mode_info *mode;
    struct pte_format format;
    unsigned leaf_level; /* above 0 when --page-size names a superpage */
    uint64_t table_size;

    paddr_t unused; /* no table has ever been at or above this */
    paddr_t *freed;
    size_t freed_count, freed_capacity;
    uint64_t tables_in_use, bytes_in_use;
};

/* One address space's tree. Its tables stay until it is destroyed. */
struct page_table {
    paddr_t root;
    uint64_t length; /* with one level: the entries in use */
    paddr_t *tables;
    size_t count, capacity;
};

uint64_t tables_ram_size(const struct config *config, const struct workload *workload);
bool tables_init(struct kernel *kernel);
void tables_destroy(struct kernel *kernel);

void page_table_create(struct kernel *kernel, struct page_table *table);
void page_table_destroy(struct kernel *kernel, struct page_table *table);
/* Lengthens a one-level table to reach this many pages. */
void page_table_cover(struct kernel *kernel, struct page_table *table, page_t pages);
/* An empty table, for the caller to link into the tree. */
paddr_t page_table_add(struct kernel *kernel, struct page_table *table);

/* The address of the page's entry in the table at `base`, which is at `level`. */
paddr_t page_table_slot(const struct kernel *kernel, paddr_t base, page_t page, unsigned level);
/* The address of the page's entry at `level`. Creates the tables on the way. */
paddr_t page_table_walk(struct kernel *kernel, struct page_table *table, page_t page,
                        unsigned level);

/* Each adds a memory time to the kernel's work. */
pte_t table_read(struct kernel *kernel, paddr_t entry);
void table_write(struct kernel *kernel, paddr_t entry, pte_t pte);
