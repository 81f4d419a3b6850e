/* All that `mmulab verify` does, on our Verilog and the twin in lockstep. `make soak` runs it for
 * longer, through SOAK_CYCLES and SOAK_SEED. `make coverage` names a folder in VERILOG_COVERAGE. */
#include "sim/engine/verify/variants.h"
#include "sim/engine/verify/verify.h"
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

static void assert_everything_happened(struct tally tally, struct mmu_config config)
{
    bool tables = has_table_in_memory(&config);

    cr_assert(tally.outcomes[OUTCOME_DONE] > 1000 && tally.outcomes[OUTCOME_PAGE_FAULT] > 100);
    cr_assert(tally.outcomes[OUTCOME_ACCESS_FAULT] > 0 || config.walker == BY_SOFTWARE);
    cr_assert(tally.back_to_back > 1000 && tally.commands > 100 && tally.resets > 10);
    cr_assert_eq(tally.tlb_hits > 1000, config.tlb_entries || !tables);
    cr_assert_eq(tally.l2_tlb_hits > 100, config.l2_tlb_entries > 0);
    cr_assert_eq(tally.walk_cache_hits > 100, config.walk_cache_entries > 0);
    cr_assert_eq(tally.cache_hits > 100, config.cache.size > 0);
    cr_assert_eq(tally.pte_writes > 100 && tally.restarts > 0,
                 tables && config.walker == BY_HARDWARE);
}

static void run_in_lockstep(const char *name, struct mmu_config config)
{
    const char *folder = getenv("VERILOG_COVERAGE");
    struct verification v = {.mmu = config,
                             .engine = &(struct engine_options){.kind = ENGINE_LOCKSTEP},
                             .seed = setting("SOAK_SEED", 1),
                             .cycles = divide_up(setting("SOAK_CYCLES", 3000000), VARIANT_COUNT),
                             .coverage = folder ? text_of("%s/%s", folder, name) : NULL};

    verify(&v);
    cr_assert_not(failed(&v.error), "%s", v.error.message);
    cr_assert_eq(v.failed, 0, "%s: expected %s, but got %s; try mmulab verify --engine lockstep",
                 v.check, v.ruling.expected.text, v.ruling.actual.text);
    assert_everything_happened(v.tally, config);
}

#define RANDOM_TEST(name, ...)                                                                     \
    Test(engine_random, name##_agrees_with_its_twin_and_the_referee)                               \
    {                                                                                              \
        run_in_lockstep(#name, variant_##name());                                                  \
    }
VARIANTS(RANDOM_TEST)
