/* `make soak` runs these for longer, through SOAK_CYCLES and SOAK_SEED. `make coverage` names a
 * folder in VERILOG_COVERAGE. */
#include "sim/engine/verilog/verilog_device.h"
#include "tests/engine/support/stress.h"
#include "tests/engine/support/variants.h"
#include "tests/support/support.h"

#include <criterion/criterion.h>
#include <stdlib.h>

#define ONE(...)      +1 /* NOLINT(bugprone-macro-parentheses) */
#define VARIANT_COUNT (0 VARIANTS(ONE))

static uint64_t setting(const char *name, uint64_t otherwise)
{
    const char *text = getenv(name);

    return text ? strtoull(text, NULL, 0) : otherwise;
}

static void assert_everything_happened(struct stress_counts counts, struct mmu_config config)
{
    bool tables = config.mode != MODE_REGISTERS && config.mode != MODE_BASE_LIMIT;

    cr_assert(counts.done > 1000 && counts.page_faults > 100);
    cr_assert(counts.access_faults > 0 || config.walker == BY_SOFTWARE);
    cr_assert(counts.back_to_back > 1000 && counts.commands > 100 && counts.resets > 10);
    cr_assert_eq(counts.tlb_hits > 1000, config.tlb_entries || !tables);
    cr_assert_eq(counts.l2_tlb_hits > 100, config.l2_tlb_entries > 0);
    cr_assert_eq(counts.walk_cache_hits > 100, config.walk_cache_entries > 0);
    cr_assert_eq(counts.cache_hits > 100, config.cache.size > 0);
    cr_assert_eq(counts.pte_writes > 100 && counts.restarts > 0,
                 tables && config.walker == BY_HARDWARE);
}

static void run_in_lockstep(const char *name, struct mmu_config config)
{
    const char *folder = getenv("VERILOG_COVERAGE");
    struct verilog_options options = {.coverage =
                                          folder ? text_of("%s/%s.dat", folder, name) : NULL};
    struct mmu_parameters parameters = mmu_parameters_for(&config);
    struct error error = {0};
    struct device *verilog = verilog_device_create(&parameters, &options, &error);

    cr_assert_not_null(verilog, "%s", error.message);

    struct device *lockstep = lockstep_device_create(&parameters, verilog, false);
    uint64_t cycles = divide_up(setting("SOAK_CYCLES", 3000000), VARIANT_COUNT);

    assert_everything_happened(stress(lockstep, config, setting("SOAK_SEED", 1), cycles), config);
    lockstep->destroy(lockstep);
}

#define RANDOM_TEST(name, ...)                                                                     \
    Test(engine_random, name##_agrees_with_its_twin_and_a_plain_walker)                            \
    {                                                                                              \
        run_in_lockstep(#name, variant_##name());                                                  \
    }
VARIANTS(RANDOM_TEST)
