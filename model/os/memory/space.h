/* A process's paged address space, as a whole and by ranges of pages. */
#pragma once

#include "model/base/map.h"
#include "model/os/tables/page_table.h"

struct process;

struct space {
    struct page_table table;
    struct map mappings; /* page number to struct mapping, for each page ever touched */
    unsigned asid;
    uint64_t present;        /* valid PTEs, other than to the zero page */
    uint64_t implicit_pages; /* touched by a trace outside any region that was asked for */
    uint64_t heap_pages;

    struct page **pinned; /* the I/O buffer */
    size_t pinned_count, pinned_capacity;
};

void space_create(struct process *process);
/* The regions go too. */
void space_destroy(struct process *process);
/* Shares every page of the parent's with the child, the private ones until either writes. */
void space_fork(struct process *child, struct process *parent);

/* A trace may touch any address, so every gap between the regions gets one. */
void space_fill_for_trace(struct process *process);
/* Call after adding regions. */
void space_regions_changed(struct process *process);
/* Drops the pages in the range. The regions stay. */
void space_drop_pages(struct process *process, page_t first, page_t end);
void space_protect_pages(struct process *process, page_t first, page_t end, unsigned permissions);

/* In pages: size=, or else what it has mapped and what its traces have touched. */
uint64_t space_size(const struct process *process);
