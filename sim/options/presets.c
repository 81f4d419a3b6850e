#include "sim/options/presets.h"

#include "sim/options/option_values.h"
#include "sim/options/policy_spec.h"

#include <strings.h>

static void suggest(const struct options *options, enum option_id id, uint64_t *member,
                    uint64_t value)
{
    if (!options->given[id])
        *member = value;
}

/* What both paging presets have: a policy, and free frames that keep their pages until reused. */
static bool suggest_policy_and_reclaim(struct options *options, const char *policy,
                                       struct error *error)
{
    struct paging_config *paging = &options->config.paging;

    if (options->config.mmu.mode == MODE_BASE_LIMIT)
        return fail(error,
                    "--preset %s is about paging, which base-limit does not do; leave out "
                    "one of --preset and --mode",
                    options->preset);
    if (options->pager)
        return fail(error,
                    "--preset %s sets up the built-in pager, which --pager replaces; leave out one "
                    "of them",
                    options->preset);
    if (!options->given[OPTION_RECLAIM])
        paging->reclaim = true;
    return options->given[OPTION_POLICY] || policy_spec_parse(policy, &paging->policy, error);
}

/* A scan-resistant clock, a page daemon, clustered writes and read-ahead. */
static bool choose_linux(struct options *options, struct error *error)
{
    struct paging_config *paging = &options->config.paging;
    uint64_t high = min_u64(max_u64(paging->frames / 8, 2), paging->frames / 2);

    suggest(options, OPTION_WATERMARKS, &paging->high_watermark, high);
    suggest(options, OPTION_WATERMARKS, &paging->low_watermark, divide_up(high, 2));
    suggest(options, OPTION_CLUSTER, &paging->cluster, min_u64(high, 32));
    suggest(options, OPTION_PREFETCH, &paging->prefetch, min_u64(paging->frames / 16, 8));
    return suggest_policy_and_reclaim(options, "clock-pro", error);
}

/* FIFO, whose mistakes are taken back from the pool before they cost a read. */
static bool choose_vms(struct options *options, struct error *error)
{
    struct paging_config *paging = &options->config.paging;

    suggest(options, OPTION_FREE_POOL, &paging->free_pool, (paging->frames + 2) / 4);
    return suggest_policy_and_reclaim(options, "fifo", error);
}

/* Eight registers, each for an 8K page of a 16-bit address space. */
static void choose_pdp11(struct options *options)
{
    struct mmu_config *mmu = &options->config.mmu;

    if (!options->given[OPTION_MODE])
        mmu->mode = MODE_REGISTERS;
    if (mmu->mode == MODE_REGISTERS || mmu->mode == MODE_FLAT)
        suggest(options, OPTION_PAGE_SIZE, &mmu->page_size, 8192);
}

const struct preset *preset_named(const char *name, struct error *error)
{
    /* In the order of the option's words. */
    static const struct preset presets[] = {
        {NULL, choose_linux},
        {NULL, choose_vms},
        {choose_pdp11, NULL},
    };
    static const struct preset none = {NULL, NULL};
    unsigned index;

    if (!name || strcasecmp(name, "none") == 0)
        return &none;
    return choice_parse(option_info(OPTION_PRESET), name, &index, error) ? &presets[index] : NULL;
}
