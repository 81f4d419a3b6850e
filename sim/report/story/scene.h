/* The machine at one moment, as much of it as fits a slide. All of it is read, not worked out: the
 * TLBs and registers from the engine's probes, the tables from RAM, the rest from the OS. */
#pragma once

#include "model/hw/parameters.h"
#include "model/mmu_port.h"
#include "model/os/tables/pte.h"
#include "model/run.h"

enum { ROWS_SHOWN = 16, PTES_SHOWN = 10, NO_ENTRY = -1 };

#define NO_FOCUS UINT64_MAX

/* How a run's addresses are cut up and written. It never changes. */
struct geometry {
    const struct config *config;
    struct mmu_parameters mmu;
    struct pte_format format;
    unsigned pte_size, page_shift;
    unsigned leaf_level; /* of a page of --page-size */
    bool hex_pages;
    bool guest; /* the OS is not ours, and a frame is known by its physical page number */
};

struct tlb_row {
    bool valid;
    page_t page; /* the first, in a superpage */
    uint64_t frame;
    unsigned asid, level, flags;
};

struct tlb_rows {
    unsigned first, count;
    struct tlb_row at[ROWS_SHOWN];
};

/* Since the scene before. */
struct tlb_news {
    int filled; /* or NO_ENTRY */
    struct tlb_row fill, replaced;
    unsigned dropped;
    struct tlb_row first_dropped;
};

struct tlb_scene {
    unsigned size, ways; /* no size: there is no such TLB */
    bool hidden;         /* its entries have no probes */
    bool has_asids, has_flags;
    struct tlb_rows rows;
    int entry; /* that holds the address, or NO_ENTRY */
    struct tlb_news news;
};

struct table_row {
    uint64_t index;
    pte_t pte;
};

/* A table on the way to the address. */
struct table_scene {
    paddr_t base;
    unsigned level;
    uint64_t length;
    struct table_row own; /* the address's */
    paddr_t own_address;
    struct table_row rows[PTES_SHOWN]; /* that one, and the nearest that are in use */
    unsigned count;
    bool more; /* others may be in use too */
};

struct path {
    struct table_scene tables[MAX_LEVELS]; /* from the root, as far as the pointers lead */
    unsigned count;
};

struct frames_scene {
    uint64_t numbers[ROWS_SHOWN];
    struct frame_status at[ROWS_SHOWN];
    unsigned count;
    struct policy_status policy;
    struct page_name queue[QUEUE_SHOWN]; /* the pages in policy.queue */
};

struct partitions_scene {
    struct partition_status at[ROWS_SHOWN];
    unsigned count;
    bool more;
};

struct scene {
    vaddr_t va;
    struct mmu_context context;
    unsigned levels; /* 0 in base-limit, and while a guest has translation off */
    struct os_status os;
    struct tlb_scene tlbs[2]; /* the first level, and the second */
    struct path path;
    struct frames_scene frames;
    struct partitions_scene partitions;
    struct disk_status disk;
};

static inline const struct table_scene *path_end(const struct path *path)
{
    return path->count ? &path->tables[path->count - 1] : NULL;
}

/* NULL if it is not in the scene. */
static inline const struct frame_status *scene_frame(const struct scene *scene, uint64_t frame)
{
    for (unsigned i = 0; i < scene->frames.count; i++) {
        if (scene->frames.numbers[i] == frame)
            return &scene->frames.at[i];
    }
    return NULL;
}

static inline const struct tlb_row *scene_tlb_entry(const struct tlb_scene *tlb)
{
    unsigned row = (unsigned)tlb->entry - tlb->rows.first;

    return tlb->entry != NO_ENTRY && row < tlb->rows.count ? &tlb->rows.at[row] : NULL;
}

/* The bytes that a leaf at this level maps, as a power of two. */
static inline unsigned leaf_shift(const struct geometry *geometry, unsigned level)
{
    return geometry->mmu.offset_bits + level * geometry->mmu.index_bits;
}

static inline uint64_t table_index(const struct geometry *geometry, vaddr_t va, unsigned level)
{
    uint64_t above = va >> leaf_shift(geometry, level);

    return geometry->mmu.index_bits ? low_bits(above, geometry->mmu.index_bits) : above;
}

/* Without the attributes that a guest may keep above the page number. */
static inline paddr_t pte_target(const struct geometry *geometry, pte_t pte)
{
    return low_bits(pte_address(&geometry->format, pte), geometry->mmu.pa_bits);
}

static inline bool is_pointer(const struct geometry *geometry, pte_t pte, unsigned level)
{
    return level > 0 && pte_is_pointer(&geometry->format, pte);
}

static inline bool is_leaf(const struct geometry *geometry, pte_t pte, unsigned level)
{
    return (pte & geometry->format.valid) && !is_pointer(geometry, pte, level);
}
