#include "sim/options/options.h"

#include "model/base/allocate.h"
#include "sim/engine/synthesis/synthesis.h"
#include "sim/host/quote.h"
#include "sim/options/boot_rules.h"
#include "sim/options/option_values.h"
#include "sim/options/presets.h"
#include "sim/options/rules.h"
#include "sim/plugin/pager/own_pager.h"

#include <stdlib.h>
#include <strings.h>

#define BASE_LIMIT_UNIT   1024U
#define BASE_LIMIT_MEMORY (16U << 20)

static const void *value_of(const struct options *options, enum option_id id)
{
    return (const char *)options + option_info(id)->offset;
}

static bool store(struct options *options, enum option_id id, const char *text, struct error *error)
{
    return value_parse(option_info(id), text, (char *)options + option_info(id)->offset, error);
}

void options_init(struct options *options, enum subcommand subcommand)
{
    struct error error = {0};

    *options = (struct options){.subcommand = subcommand};
    for (enum option_id id = 0; id < OPTION_COUNT; id++) {
        if (option_info(id)->initial && !store(options, id, option_info(id)->initial, &error))
            abort();
    }
    options->engine.kind = subcommand == SUBCOMMAND_SWEEP ? ENGINE_MODEL : ENGINE_RTL;
}

bool options_set(struct options *options, enum option_id id, const char *text, struct error *error)
{
    options->given[id] = text;
    if (id == OPTION_CLOCK && (options->config.clock_from_synthesis = !strcasecmp(text, "synth")))
        return true;
    return store(options, id, text, error);
}

bool option_applies(const struct options *options, enum option_id id)
{
    unsigned traits = option_info(id)->traits;

    if (options->pager && (traits & BUILT_IN_PAGER_ONLY))
        return false;
    switch (options->config.mmu.mode) {
    case MODE_BASE_LIMIT:
        return !(traits & (PAGING_ONLY | TABLES_ONLY));
    case MODE_REGISTERS:
        return !(traits & (TABLES_ONLY | BASE_LIMIT_ONLY));
    default:
        return !(traits & BASE_LIMIT_ONLY);
    }
}

static void settle_mode(struct options *options)
{
    struct mmu_config *mmu = &options->config.mmu;

    if (mmu->mode == MODE_BASE_LIMIT && !options->given[OPTION_PAGE_SIZE])
        mmu->page_size = BASE_LIMIT_UNIT;
    if (!options->given[OPTION_ADDRESS_BITS]) {
        mmu->address_bits = mode_info(mmu->mode)->address_bits;
        if (mmu->mode == MODE_REGISTERS)
            mmu->address_bits = max_u64(mmu->address_bits, log2_of(mmu->page_size) + 3);
    }
    if (options->subcommand == SUBCOMMAND_BOOT && !options->given[OPTION_ASIDS])
        mmu->asids = BOOT_ASIDS;
    if (!option_applies(options, OPTION_TLB) && !options->given[OPTION_TLB])
        mmu->tlb_entries = 0;
}

/* --memory and --frames are two ways to say one thing. */
static void settle_memory(struct options *options)
{
    struct config *config = &options->config;
    uint64_t *memory = &config->partitions.memory, page_size = config->mmu.page_size;

    if (!options->given[OPTION_MEMORY]) {
        if (options->subcommand == SUBCOMMAND_BOOT)
            *memory = BOOT_MEMORY;
        else if (config->mmu.mode == MODE_BASE_LIMIT && !options->given[OPTION_FRAMES])
            *memory = max_u64(BASE_LIMIT_MEMORY, page_size);
        else
            *memory = config->paging.frames * page_size;
    }
    if (!options->given[OPTION_FRAMES])
        config->paging.frames = *memory / page_size;
}

static bool load_pager(struct options *options, struct error *error)
{
    const struct own_pager *pager = options->pager ? own_pager_load(options->pager, error) : NULL;

    options->config.paging.own_pager = pager ? &pager->manager : NULL;
    return pager || !options->pager;
}

/* Only once the hardware is known to make sense. The times are then checked in the new cycles. */
static bool settle_clock(struct options *options, struct error *error)
{
    struct config *config = &options->config;
    struct design design = {.mmu = &config->mmu, .rtl_dir = options->engine.rtl_dir};

    if (!config->clock_from_synthesis)
        return true;
    if (!synthesize(design, &config->fpga, error))
        return false;
    config->clock = (picoseconds_t)(1e6 / fpga_mhz(&config->fpga) + 0.5);
    return options_check(options, error);
}

bool options_finish(struct options *options, struct error *error)
{
    const struct preset *preset = preset_named(options->preset, error);

    if (!preset)
        return false;
    if (preset->choose_hardware)
        preset->choose_hardware(options);
    settle_mode(options);
    settle_memory(options);
    if (preset->choose_paging && !preset->choose_paging(options, error))
        return false;

    /* A sweep's default engine has no Verilog to replace. */
    if (options->engine.rtl_dir && !options->given[OPTION_ENGINE])
        options->engine.kind = ENGINE_RTL;
    options->engine.probes = options->wave != NULL;
    options->engine.stores =
        options->explain || (options->html && options->subcommand != SUBCOMMAND_SWEEP);
    return (options->subcommand != SUBCOMMAND_BOOT || boot_options_check(options, error)) &&
           options_check(options, error) && load_pager(options, error) &&
           settle_clock(options, error);
}

char *option_text(const struct options *options, enum option_id id)
{
    char *text =
        option_applies(options, id) ? value_text(option_info(id), value_of(options, id)) : NULL;

    return text ? text : copy_text("");
}

static json_t *quantity_json(const struct option_info *option, uint64_t value)
{
    if (value == NEVER && option->never)
        return json_null();
    if (option->type == VALUE_TIME && value % 1000 != 0)
        return json_real((double)value / 1000);
    return json_count(option->type == VALUE_TIME ? value / 1000 : value);
}

json_t *option_json(const struct options *options, enum option_id id)
{
    const struct option_info *option = option_info(id);
    const void *value = value_of(options, id);

    if (!option_applies(options, id))
        return json_null();
    if (option->type == VALUE_FLAG)
        return json_boolean(*(const bool *)value);
    if (option->type == VALUE_COUNT || option->type == VALUE_SIZE || option->type == VALUE_TIME)
        return quantity_json(option, *(const uint64_t *)value);

    char *text = value_text(option, value);
    json_t *result = text ? json_text(text) : json_null();

    free(text);
    return result;
}

json_t *options_json(const struct options *options)
{
    unsigned commands = options->subcommand == SUBCOMMAND_BOOT ? IN_BOOT : IN_RUN | IN_SWEEP;
    json_t *config = json_object();

    for (enum option_id id = 0; id < OPTION_COUNT; id++) {
        if (!(option_info(id)->traits & SHAPES_RUN) || !(option_info(id)->traits & commands))
            continue;

        char *key = copy_text(option_info(id)->name);
        for (char *dash = key; (dash = strchr(dash, '-')); dash++)
            *dash = '_';
        json_object_set_new(config, key, option_json(options, id));
        free(key);
    }
    return config;
}
