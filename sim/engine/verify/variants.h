/* The configurations of the hardware that `mmulab verify` and the tests compile. Between them they
 * have every mode, and every optional part in each family of modes. Most TLBs are small, so that
 * entries are often replaced. */
#pragma once

#include "model/config.h"

/* X(name, the fields of a struct mmu_config) */
#define RISCV_VARIANTS(X)                                                                          \
    X(sv39, .mode = MODE_SV39, .tlb_entries = 16)                                                  \
    X(sv32, .mode = MODE_SV32, .tlb_entries = 16)                                                  \
    X(sv48, .mode = MODE_SV48, .tlb_entries = 16)                                                  \
    X(sv57, .mode = MODE_SV57, .tlb_entries = 16)                                                  \
    X(no_tlb, .mode = MODE_SV39)                                                                   \
    X(fifo_sets, .mode = MODE_SV32, .tlb_entries = 6, .tlb_ways = 2, .tlb_policy = TLB_FIFO,       \
      .l2_tlb_entries = 8, .l2_tlb_ways = 2, .walk_cache_entries = 3, .cache = {8192, 2, 64})      \
    X(plru_and_walk_cache, .mode = MODE_SV57, .tlb_entries = 5, .tlb_policy = TLB_PLRU,            \
      .walk_cache_entries = 2)                                                                     \
    X(superpage_sets, .mode = MODE_SV48, .page_size = 1 << 21, .tlb_entries = 8, .tlb_ways = 4,    \
      .tlb_policy = TLB_PLRU, .l2_tlb_entries = 64, .l2_tlb_ways = 2)                              \
    X(every_cache, .mode = MODE_SV39, .tlb_entries = 3, .tlb_policy = TLB_RANDOM,                  \
      .l2_tlb_entries = 7, .walk_cache_entries = 2, .cache = {192, 3, 16})                         \
    X(software_walker, .mode = MODE_SV57, .tlb_entries = 2, .l2_tlb_entries = 4,                   \
      .walker = BY_SOFTWARE)                                                                       \
    X(sv32_software_walker, .mode = MODE_SV32, .tlb_entries = 4, .tlb_ways = 2,                    \
      .walker = BY_SOFTWARE)

#define VARIANTS(X)                                                                                \
    RISCV_VARIANTS(X)                                                                              \
    X(flat, .mode = MODE_FLAT, .page_size = 256, .tlb_entries = 4, .tlb_ways = 1)                  \
    X(wide_flat, .mode = MODE_FLAT, .page_size = 1 << 30, .address_bits = 60, .tlb_entries = 2)    \
    X(x86, .mode = MODE_X86_32, .tlb_entries = 2, .l2_tlb_entries = 4, .walk_cache_entries = 2,    \
      .cache = {64, 1, 8})                                                                         \
    X(x86_software_walker, .mode = MODE_X86_32, .tlb_entries = 4, .walker = BY_SOFTWARE)           \
    X(registers, .mode = MODE_REGISTERS, .page_size = 8192)                                        \
    X(many_registers, .mode = MODE_REGISTERS, .page_size = 16, .cache = {16, 4, 1})                \
    X(base_limit, .mode = MODE_BASE_LIMIT)                                                         \
    X(base_limit_cache, .mode = MODE_BASE_LIMIT, .cache = {64, 2, 4})

/* Fills in the fields that were left out. */
static inline struct mmu_config completed(struct mmu_config config)
{
    if (!config.page_size)
        config.page_size = 4096;
    if (!config.address_bits)
        config.address_bits = mode_info(config.mode)->address_bits;
    return config;
}

#define CONFIG(...) completed((struct mmu_config){__VA_ARGS__})

#define DEFINE_VARIANT(name, ...)                                                                  \
    static inline struct mmu_config variant_##name(void)                                           \
    {                                                                                              \
        return CONFIG(__VA_ARGS__);                                                                \
    }
VARIANTS(DEFINE_VARIANT)
