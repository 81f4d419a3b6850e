#include "sim/options/rules.h"

#include "sim/host/units.h"
#include "sim/options/word_lists.h"

#include <inttypes.h>

#define BASE_PAGE         4096U
#define MAX_FLAT_BITS     30U /* of a page number */
#define MAX_CACHE_WAYS    64U
#define MAX_CACHE_LINE    512U
#define MAX_CACHE_LINES   65536U
#define MAX_MEMORY_CYCLES 1000000U
#define MAX_CYCLES        ((cycles_t)1 << 40) /* of one delay, so that their sum cannot overflow */

static bool is_power_of_two(uint64_t number)
{
    return number && !(number & (number - 1));
}

static bool has_levels(const struct mmu_config *mmu)
{
    return mode_info(mmu->mode)->index_bits != 0;
}

/* Turning off what the mode lacks anyway contradicts nothing. */
static bool check_relevance(const struct options *options, struct error *error)
{
    enum mode mode = options->config.mmu.mode;

    for (enum option_id id = 0; id < OPTION_COUNT; id++) {
        const struct option_info *option = option_info(id);

        if (!options->given[id] || option_applies(options, id) ||
            word_is_in(word_of(options->given[id]), "0 off none no false"))
            continue;
        if (options->pager && (option->traits & BUILT_IN_PAGER_ONLY))
            return fail(error,
                        "--%s is for the built-in pager, which --pager replaces with your own for "
                        "one process; leave out one of them",
                        option->name);
        if (option->traits & BASE_LIMIT_ONLY)
            return fail(error,
                        "--%s is for contiguous allocation, but %s uses pages; add "
                        "--mode base-limit or leave it out",
                        option->name, mode_info(mode)->name);
        return fail(error,
                    "--%s means nothing in --mode %s, which has %s; leave it out or choose "
                    "another mode",
                    option->name, mode_info(mode)->name,
                    mode == MODE_REGISTERS ? "no TLB and no table to walk" : "no pages and no TLB");
    }
    return true;
}

static bool check_page_size(const struct mmu_config *mmu, struct error *error)
{
    const struct mode_info *mode = mode_info(mmu->mode);

    if (!is_power_of_two(mmu->page_size))
        return fail(error,
                    "--page-size %s is not a power of two, such as 256 or 4K; for an exercise with "
                    "such pages, divide each address by the page size and give the page numbers: "
                    "with pages of 100, addresses 0100, 0432, 0101 are --refs \"1 4 1\"",
                    format_size(mmu->page_size).text);
    if (!has_levels(mmu))
        return true;
    for (unsigned level = 0; level < mode->levels; level++) {
        if (mmu->page_size == (uint64_t)BASE_PAGE << level * mode->index_bits)
            return true;
    }
    return fail(error, "--page-size %s: the pages of %s are %s; use --mode flat for other sizes",
                format_size(mmu->page_size).text, mode->name,
                mode->levels == 2 ? "4K or 4M" : "4K, 2M or 1G");
}

static bool check_address_bits(const struct mmu_config *mmu, struct error *error)
{
    const struct mode_info *mode = mode_info(mmu->mode);
    uint64_t offset_bits = log2_of(mmu->page_size);
    uint64_t most = mmu->mode == MODE_FLAT ? MAX_FLAT_BITS : log2_of(MAX_REGISTERS);

    if (mmu->mode != MODE_FLAT && mmu->mode != MODE_REGISTERS) {
        return mmu->address_bits == mode->address_bits ||
               fail(error,
                    "--address-bits %" PRIu64 ": %s always has %u; only flat and registers "
                    "have a choice",
                    mmu->address_bits, mode->name, mode->address_bits);
    }
    if (mmu->address_bits <= offset_bits)
        return fail(error,
                    "--address-bits %" PRIu64 " leaves no page number, since a page of %s "
                    "takes %" PRIu64 " bits; use more bits or a smaller --page-size",
                    mmu->address_bits, format_size(mmu->page_size).text, offset_bits);
    if (mmu->address_bits - offset_bits > most)
        return fail(
            error,
            "--address-bits %" PRIu64 " with pages of %s needs 2^%" PRIu64
            " entries, but %s has at most %s; use at most %" PRIu64 " bits or a larger --page-size",
            mmu->address_bits, format_size(mmu->page_size).text, mmu->address_bits - offset_bits,
            mode->name, format_count((uint64_t)1 << most).text, offset_bits + most);
    return true;
}

static bool check_ways(const char *tlb, uint64_t entries, uint64_t ways, struct error *error)
{
    if (ways && entries == 0)
        return fail(error, "--%s-ways needs a TLB, but --%s is 0", tlb, tlb);
    if (ways && entries % ways != 0)
        return fail(error,
                    "--%s-ways %" PRIu64 " does not divide --%s %" PRIu64
                    " into whole sets; make the entries a multiple of the ways",
                    tlb, ways, tlb, entries);
    return true;
}

static bool check_tlbs(const struct mmu_config *mmu, struct error *error)
{
    if (!check_ways("tlb", mmu->tlb_entries, mmu->tlb_ways, error) ||
        !check_ways("l2-tlb", mmu->l2_tlb_entries, mmu->l2_tlb_ways, error))
        return false;
    if (mmu->tlb_entries == 0 && mmu->l2_tlb_entries)
        return fail(error, "--l2-tlb stands behind a first-level TLB, but --tlb is 0");
    if (mmu->tlb_entries == 0 && mmu->walker == BY_SOFTWARE)
        return fail(error, "--walker software hands its translations to the TLB, but --tlb is 0");
    if (mmu->walk_cache_entries && mmu->walker == BY_SOFTWARE)
        return fail(error, "--walk-cache is part of the hardware walker, which --walker software "
                           "removes; leave out one of them");
    if (mmu->walk_cache_entries && !has_levels(mmu))
        return fail(error, "--walk-cache holds pointers to lower tables, but flat has one table; "
                           "use a mode such as sv39");
    if (mmu->mode == MODE_SV32 && mmu->asids > 512)
        return fail(error, "--asids %" PRIu64 ": the ASID of sv32 has 9 bits; use at most 512",
                    mmu->asids);
    return true;
}

static bool check_cache(const struct mmu_config *mmu, struct error *error)
{
    const struct cache_config *cache = &mmu->cache;
    uint64_t page = has_levels(mmu) ? BASE_PAGE : mmu->page_size;

    if (!cache->size)
        return true;
    if (cache->ways > MAX_CACHE_WAYS)
        return fail(error, "--cache: %" PRIu64 " ways are too many; use at most %u", cache->ways,
                    MAX_CACHE_WAYS);
    if (!is_power_of_two(cache->line) || cache->line > MAX_CACHE_LINE)
        return fail(error, "--cache: a line of %" PRIu64 " bytes is not a power of two up to %u",
                    cache->line, MAX_CACHE_LINE);

    uint64_t way = cache->size / cache->ways;

    if (cache->size % cache->ways != 0 || !is_power_of_two(way) || way < cache->line)
        return fail(error, "--cache: SIZE / WAYS must be a power of two that holds at least one "
                           "line, as in 16K:4:64");
    if (way > page)
        return fail(
            error,
            "--cache would alias: a way of %s is larger than %s of %s, so one "
            "physical line could be in several sets; use at least %" PRIu64 " ways or at most %s",
            format_size(way).text, mmu->mode == MODE_BASE_LIMIT ? "the --page-size" : "a page",
            format_size(page).text, cache->size / page, format_size(cache->ways * page).text);
    if (cache->size / cache->line > MAX_CACHE_LINES)
        return fail(error, "--cache has more than %s lines; make it smaller or its lines longer",
                    format_count(MAX_CACHE_LINES).text);
    return true;
}

static bool check_memory(const struct config *config, struct error *error)
{
    const struct mode_info *mode = mode_info(config->mmu.mode);
    uint64_t memory = config->partitions.memory, page = config->mmu.page_size;
    uint64_t physical = (uint64_t)1 << mode->physical_bits;

    if (memory % page != 0)
        return fail(error, "--memory %s is not a multiple of the --page-size, %s; change either",
                    format_size(memory).text, format_size(page).text);
    if (memory / page != config->paging.frames)
        return fail(error,
                    "--memory %s is not --frames %" PRIu64 " times the page size, %s; give "
                    "only one of them",
                    format_size(memory).text, config->paging.frames, format_size(page).text);
    if (config->paging.frames > MAX_FRAMES)
        return fail(error,
                    "--memory %s is more than %s frames of %s; use less or a larger "
                    "--page-size",
                    format_size(memory).text, format_count(MAX_FRAMES).text,
                    format_size(page).text);
    if (memory >= physical)
        return fail(error,
                    "%s of memory and the OS's own do not fit in the %u-bit physical "
                    "addresses of %s; use fewer --frames or less --memory",
                    format_size(memory).text, mode->physical_bits, mode->name);
    return true;
}

static bool check_paging(const struct config *config, struct error *error)
{
    const struct paging_config *paging = &config->paging;

    if (paging->free_pool >= paging->frames)
        return fail(error,
                    "--free-pool %" PRIu64 " would keep all %" PRIu64 " frames free and "
                    "leave none for pages; make it smaller than --frames",
                    paging->free_pool, paging->frames);
    if (paging->high_watermark >= paging->frames)
        return fail(error,
                    "--watermarks: with HIGH at %" PRIu64 " the daemon would empty all %" PRIu64
                    " frames; make HIGH smaller than --frames",
                    paging->high_watermark, paging->frames);
    if (config->processes.min_frames > paging->frames)
        return fail(error,
                    "--min-frames %" PRIu64 " is more than the %" PRIu64
                    " frames that there are; lower it or raise --frames",
                    config->processes.min_frames, paging->frames);
    return true;
}

static bool check_partitions(const struct config *config, struct error *error)
{
    enum load_control load = config->processes.load.kind;

    if (config->mmu.mode != MODE_BASE_LIMIT)
        return true;
    if (config->partitions.reserved >= config->partitions.memory ||
        config->partitions.reserved % config->mmu.page_size != 0)
        return fail(error,
                    "--reserve %s must be less than --memory, %s, and a multiple of the "
                    "--page-size, %s",
                    format_size(config->partitions.reserved).text,
                    format_size(config->partitions.memory).text,
                    format_size(config->mmu.page_size).text);
    if (config->partitions.compact && config->partitions.binding != BIND_RUN)
        return fail(error, "--compact moves processes, which compile-time and load-time binding "
                           "forbid; use --binding run");
    if (load != LOAD_NONE && load != LOAD_SWAP)
        return fail(error, "--load-control: this remedy watches pages, which base-limit does not "
                           "have; use none or swap");
    return true;
}

static bool check_delay(const struct config *config, const char *name, picoseconds_t time,
                        cycles_t most, struct error *error)
{
    return config_cycles(config, time) <= most ||
           fail(error, "--%s %s is more than %s cycles of %s; shorten it or lengthen --clock", name,
                format_time(time).text, format_count(most).text, format_time(config->clock).text);
}

static bool check_times(const struct config *config, struct error *error)
{
    return check_delay(config, "mem", config->memory_time, MAX_MEMORY_CYCLES, error) &&
           check_delay(config, "disk", config->disk.access, MAX_CYCLES, error) &&
           check_delay(config, "fault-time", config->fault_time, MAX_CYCLES, error) &&
           check_delay(config, "refill-time", config->refill_time, MAX_CYCLES, error);
}

static bool check_session(const struct options *options, struct error *error)
{
    const struct config *config = &options->config;
    const char *failure_wave = options->given[OPTION_FAILURE_WAVE];
    const char *ending = failure_wave ? strrchr(failure_wave, '.') : NULL;

    if (options->engine.rtl_dir && options->engine.kind == ENGINE_MODEL)
        return fail(error, "--rtl replaces Verilog, which --engine model does not run; use "
                           "--engine rtl or lockstep");
    if (config->warmup >= config->limit)
        return fail(error,
                    "--warmup %" PRIu64 " leaves nothing to count, since --limit %" PRIu64
                    " includes the warm-up; raise --limit",
                    config->warmup, config->limit);
    if (options->wave_refs.first && !options->wave && !options->html)
        return fail(error, "--wave-refs chooses what a waveform or a page's player holds; add "
                           "--wave FILE or --html FILE");
    if (failure_wave && !(ending && word_is_in(word_of(ending), ".fst .vcd")))
        return fail(error, "--failure-wave %s: the name must end in .fst or .vcd", failure_wave);
    if (options->plot_kind && !options->plot && !options->html)
        return fail(error, "--plot-kind chooses what a plot shows; add --plot FILE");
    return true;
}

bool options_check(const struct options *options, struct error *error)
{
    const struct config *config = &options->config;
    const struct mmu_config *mmu = &config->mmu;

    return check_relevance(options, error) && check_page_size(mmu, error) &&
           check_address_bits(mmu, error) && check_tlbs(mmu, error) && check_cache(mmu, error) &&
           check_memory(config, error) && check_paging(config, error) &&
           check_partitions(config, error) && check_times(config, error) &&
           check_session(options, error);
}
