#include "model/hw/parameters.h"

#define SV39_MODE 8 /* satp.MODE; Sv48 and Sv57 follow it */

static void derive_sizes(struct mmu_parameters *parameters, const struct mmu_config *config)
{
    const struct mode_info *mode = mode_info(config->mode);
    bool one_table = mode->levels == 1;

    parameters->xlen = mode->pte_size == 4 ? 32 : 64;
    parameters->pa_bits = mode->physical_bits;
    parameters->va_bits = one_table ? (unsigned)config->address_bits : mode->address_bits;
    parameters->offset_bits = one_table ? log2_of(config->page_size) : 12;
    parameters->vpn_bits = parameters->va_bits - parameters->offset_bits;
    parameters->ppn_bits = parameters->pa_bits - parameters->offset_bits;
    parameters->index_bits = mode->index_bits;
    parameters->levels = mode->levels;
    parameters->sign_extended = mode->sign_extended;

    parameters->page_bits = parameters->offset_bits;
    parameters->address_bits = one_table ? parameters->va_bits : 32;
    parameters->asid_bits = config->mode == MODE_SV32 ? 9 : 16;
}

static void add_tlbs(struct mmu_parameters *parameters, const struct mmu_config *config)
{
    parameters->walker = config->walker;
    parameters->tlb_entries = (unsigned)config->tlb_entries;
    parameters->tlb_policy = config->tlb_entries ? config->tlb_policy : TLB_LRU;
    parameters->l2_tlb_entries = (unsigned)config->l2_tlb_entries;
    if (config->tlb_ways && config->tlb_ways < config->tlb_entries) {
        parameters->tlb_ways = (unsigned)config->tlb_ways;
        parameters->page_bits = log2_of(config->page_size);
    }
    if (config->l2_tlb_ways && config->l2_tlb_ways < config->l2_tlb_entries) {
        parameters->l2_tlb_ways = (unsigned)config->l2_tlb_ways;
        parameters->page_bits = log2_of(config->page_size);
    }
    if (config->walker == BY_HARDWARE && parameters->levels > 1)
        parameters->walk_cache_entries = (unsigned)config->walk_cache_entries;
}

struct mmu_parameters mmu_parameters_for(const struct mmu_config *config)
{
    struct mmu_parameters parameters = {
        .mode = config->mode, .cache_ways = 1, .cache_line_bytes = 1};

    derive_sizes(&parameters, config);
    if (has_paging(&parameters))
        add_tlbs(&parameters, config);
    if (config->cache.size) {
        parameters.cache_bytes = (unsigned)config->cache.size;
        parameters.cache_ways = (unsigned)config->cache.ways;
        parameters.cache_line_bytes = (unsigned)config->cache.line;
    }
    return parameters;
}

unsigned widest_mode(const struct mmu_parameters *parameters)
{
    return parameters->sign_extended ? SV39_MODE + parameters->levels - 3 : 1;
}
