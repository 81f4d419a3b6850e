#include "sim/engine/synthesis/synthesis.h"

#include "model/base/allocate.h"
#include "sim/engine/synthesis/flow.h"
#include "sim/engine/verilog/verilate.h"
#include "sim/host/cache.h"
#include "sim/host/key.h"
#include "sim/host/progress.h"
#include "sim/host/words.h"

#include <jansson.h>
#include <pthread.h>
#include <stdlib.h>
#include <unistd.h>

#define PARAMETERS                                                                                 \
    "MODE PAGE_BITS ADDRESS_BITS ASID_BITS WALKER TLB_ENTRIES TLB_WAYS TLB_POLICY L2_TLB_ENTRIES " \
    "L2_TLB_WAYS WALK_CACHE_ENTRIES CACHE_BYTES CACHE_WAYS CACHE_LINE_BYTES TIED"
#define NAMED_PARAMETERS "MODE WALKER TLB_POLICY"
#define DIGITS           "0123456789"

/* A sweep asks about each design many times, and should not read its Verilog for each. */
struct measured {
    struct measured *next;
    uint64_t key;
    struct fpga_cost cost;
    char *folder;
};

static struct measured *measured;
static pthread_mutex_t measured_lock = PTHREAD_MUTEX_INITIALIZER;

/* The value goes into a script, so it must be one plain word. The Verilog checks its meaning. */
static bool add_override(struct invocation *settings, char *text, struct error *error)
{
    const char *name = strsep(&text, "="), *value = text ? text : "";
    bool named = word_is_in(word_of(name), NAMED_PARAMETERS);
    size_t length = strspn(value, named ? DIGITS "-abcdefghijklmnopqrstuvwxyz" : DIGITS);

    if (!word_is_in(word_of(name), PARAMETERS) || !strstr(PARAMETERS, name))
        return fail(error, "--set: the MMU has no parameter %s; it has " PARAMETERS,
                    quote_text(name).text);
    if (length == 0 || length > (named ? 10 : 6) || value[length])
        return fail(error, "--set: %s is %s, but must be %s", name, quote_text(value).text,
                    named ? "one of its names, in lower case" : "a number below a million");
    invocation_add(settings, named ? "%s=\"%s\"" : "%s=%s", name, value);
    return true;
}

static bool list_settings(struct invocation *settings, struct design design, struct error *error)
{
    struct mmu_parameters parameters = mmu_parameters_for(design.mmu);
    struct invocation flags = {0};
    char *overrides = design.overrides ? copy_text(design.overrides) : NULL, *rest = overrides;

    /* ASID_BITS is left to follow MODE, which may be overridden. */
    verilog_add_parameters(&flags, &parameters);
    for (size_t i = 0; i < flags.count; i++) {
        if (!strstr(flags.words[i], "ASID_BITS"))
            invocation_add(settings, "%s", flags.words[i] + strlen("-G"));
    }
    while (rest && add_override(settings, strsep(&rest, ","), error))
        continue;
    invocation_clear(&flags);
    free(overrides);
    return !failed(error);
}

#define RESULT_FORMAT "{sI sI sI sI sb}"

static bool build(void *context, const char *folder, struct error *error)
{
    struct fpga_cost cost = {0};

    if (isatty(STDERR_FILENO))
        notice("synthesizing, placing and routing a new design; later runs will reuse it");
    if (!flow_run(context, folder, &cost, error))
        return false;

    json_t *result = json_pack(RESULT_FORMAT, "lut4", (json_int_t)cost.lut4, "ff",
                               (json_int_t)cost.ff, "block_rams", (json_int_t)cost.block_rams,
                               "centi_mhz", (json_int_t)cost.centi_mhz, "fits", cost.fits);
    char *text = json_dumps(result, 0);

    write_source(folder, "result.json", text, error);
    free(text);
    json_decref(result);
    return !failed(error);
}

static bool read_result(const char *folder, struct fpga_cost *cost, struct error *error)
{
    char *path = format_text("%s/result.json", folder);
    json_t *result = json_load_file(path, 0, NULL);
    json_int_t lut4 = 0, ff = 0, block_rams = 0, centi_mhz = 0;
    int fits = 0;

    if (json_unpack(result, RESULT_FORMAT, "lut4", &lut4, "ff", &ff, "block_rams", &block_rams,
                    "centi_mhz", &centi_mhz, "fits", &fits) != 0)
        fail(error, "%s cannot be read; delete its folder", path);
    *cost = (struct fpga_cost){(uint64_t)lut4, (uint64_t)ff, (uint64_t)block_rams,
                               (uint64_t)centi_mhz, fits};
    json_decref(result);
    free(path);
    return !failed(error);
}

static bool measure(const struct invocation *settings, const char *rtl_dir, struct measured *design,
                    struct error *error)
{
    struct flow flow;

    if (flow_plan(&flow, settings, rtl_dir, error))
        design->folder = cache_get(&(struct cache_entry){"synth", flow.key, build, &flow}, error);
    flow_clear(&flow);
    if (design->folder && read_result(design->folder, &design->cost, error))
        return true;
    free(design->folder);
    return false;
}

static struct measured *recall(uint64_t key)
{
    pthread_mutex_lock(&measured_lock);

    struct measured *design = measured;

    while (design && design->key != key)
        design = design->next;
    pthread_mutex_unlock(&measured_lock);
    return design;
}

static struct measured *remember(struct measured design)
{
    struct measured *kept = allocate(1, sizeof *kept);

    pthread_mutex_lock(&measured_lock);
    design.next = measured;
    *kept = design;
    measured = kept;
    pthread_mutex_unlock(&measured_lock);
    return kept;
}

const char *synthesize(struct design design, struct fpga_cost *cost, struct error *error)
{
    struct invocation settings = {0};
    struct measured fresh = {.key = NEW_KEY}, *known = NULL;

    if (list_settings(&settings, design, error)) {
        key_add_invocation(&fresh.key, &settings);
        key_add_text(&fresh.key, design.rtl_dir);
        known = recall(fresh.key);
        if (!known && measure(&settings, design.rtl_dir, &fresh, error))
            known = remember(fresh);
    }
    invocation_clear(&settings);
    if (!known)
        return NULL;
    *cost = known->cost;
    return known->folder;
}
