/* Everything that shapes a simulated machine. The option table in sim/cli fills it in and
 * refuses contradictions, so the model trusts it. A feature whose number is 0 is off. */
#pragma once

#include "model/types.h"

#include <mmulab/policy.h>

#define MAX_FRAMES      (1U << 24)
#define MAX_TLB_ENTRIES 1024U
#define MAX_PROCESSES   4096U
#define MAX_REGISTERS   4096U
#define MAX_PAGE_SIZE   (1U << 30)

enum mode {
    MODE_SV32,
    MODE_SV39,
    MODE_SV48,
    MODE_SV57,
    MODE_FLAT, /* one table of Sv39-style entries, indexed by the page number */
    MODE_X86_32,
    MODE_REGISTERS, /* the same entries as flat, held in the MMU */
    MODE_BASE_LIMIT,
    MODE_COUNT
};

/* What a mode's page tables look like. */
struct mode_info {
    const char *name;
    unsigned levels;       /* 0 for base-limit */
    unsigned index_bits;   /* for each level; 0 where one table covers every page */
    unsigned pte_size;     /* bytes */
    unsigned address_bits; /* virtual; in flat and registers, only the default */
    unsigned physical_bits;
    bool sign_extended; /* the upper half of the address space is at the top of 64 bits */
};

const struct mode_info *mode_info(enum mode mode);

enum tlb_policy { TLB_LRU, TLB_FIFO, TLB_PLRU, TLB_RANDOM };
enum done_by { BY_HARDWARE, BY_SOFTWARE };

struct cache_config {
    uint64_t size, ways, line;
};

/* The hardware. */
struct mmu_config {
    enum mode mode;
    enum done_by walker;
    uint64_t page_size;    /* in a mode with levels, 4K or the size of a superpage */
    uint64_t address_bits; /* virtual */
    uint64_t tlb_entries;
    uint64_t tlb_ways; /* 0: fully associative */
    enum tlb_policy tlb_policy;
    uint64_t l2_tlb_entries, l2_tlb_ways;
    uint64_t walk_cache_entries;
    struct cache_config cache;
    uint64_t asids;
};

/* A request costs the access time, plus its bytes at the rate. */
struct disk_config {
    picoseconds_t access;
    uint64_t rate; /* bytes a second; 0: the transfer takes no time */
};

/* A replacement policy and the settings that the user gave it, already checked. */
struct policy_config {
    const struct policy_type *type;
    struct policy_setting settings[POLICY_MAX_PARAMETERS];
};

struct paging_config {
    uint64_t frames;
    const struct memory_manager *own_pager; /* --pager, in place of the built-in one; or NULL */
    struct policy_config policy;
    enum done_by ad;
    uint64_t free_pool;
    bool reclaim, clean_idle;
    uint64_t low_watermark, high_watermark;
    uint64_t cluster; /* pages in one write; 0 counts as 1 */
    uint64_t prefetch;
};

enum scope { SCOPE_GLOBAL, SCOPE_LOCAL };
enum allocation { ALLOCATE_EQUAL, ALLOCATE_PROPORTIONAL, ALLOCATE_PRIORITY };
enum load_control { LOAD_NONE, LOAD_WORKING_SET, LOAD_PFF, LOAD_SWAP, LOAD_KILL };

struct load_config {
    enum load_control kind;
    uint64_t window, tick; /* working-set, kill: in references of the process */
    double low, high;      /* pff: faults for each reference */
    picoseconds_t slice;   /* swap: processor time before a process gives way; 0: one quantum */
};

struct process_config {
    picoseconds_t quantum;
    enum scope scope;
    enum allocation allocation;
    uint64_t min_frames;
    struct load_config load;
};

enum fit { FIT_FIRST, FIT_BEST, FIT_WORST };
enum binding { BIND_COMPILE, BIND_LOAD, BIND_RUN };

/* Contiguous allocation, in base-limit. A partition is a whole number of page_size units,
 * unless its base is given. */
struct partition_config {
    uint64_t memory;
    uint64_t reserved; /* of that, from address 0, for the OS */
    enum fit fit;
    bool compact;
    enum binding binding;
};

/* What the hardware takes of an FPGA, and how fast it runs there. */
struct fpga_cost {
    uint64_t lut4, ff, block_rams;
    uint64_t centi_mhz;
    bool fits; /* if it does not, the frequency is an estimate */
};

static inline double fpga_mhz(const struct fpga_cost *cost)
{
    return (double)cost->centi_mhz / 100;
}

struct config {
    struct mmu_config mmu;
    struct paging_config paging;
    struct process_config processes;
    struct partition_config partitions;
    struct disk_config disk;

    picoseconds_t clock, memory_time, fault_time;
    picoseconds_t refill_time; /* the trap around a software TLB refill */
    bool clock_from_synthesis;
    struct fpga_cost fpga; /* only then */

    const char *swap_path; /* NULL: a temporary file */
    uint64_t swap_size;    /* NEVER: unlimited */
    const char *image_path;

    uint64_t warmup;
    uint64_t limit; /* references, the warm-up included; NEVER: all */
    uint64_t seed;
};

/* A time takes a whole number of cycles, rounded up. */
static inline cycles_t config_cycles(const struct config *config, picoseconds_t time)
{
    return divide_up(time, config->clock);
}

/* Whether the mode has this virtual address at all. */
static inline bool address_fits(const struct mmu_config *mmu, vaddr_t va)
{
    if (!mode_info(mmu->mode)->sign_extended)
        return va >> mmu->address_bits == 0;
    return va >> (mmu->address_bits - 1) == 0 || ~va >> (mmu->address_bits - 1) == 0;
}
