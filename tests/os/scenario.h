/* Running a scenario written in a test. */
#pragma once

#include "tests/support/support.h"

#include <criterion/criterion.h>

/* On the model engine, unless the options name another. It must end with status 0: no data error,
 * no failed expect= and no leak. */
static inline const struct run *scenario(const char *options, const char *text)
{
    return simulate("--engine model %s %s", options, scratch_file("test.scn", text));
}

static inline const struct run *example(const char *options, const char *name)
{
    return simulate("--engine model %s testbench/scenarios/%s.scn", options, name);
}

#define assert_count(run, key, wanted)                                                             \
    cr_assert_eq(result_count(run, key), wanted, "%s is %llu", key,                                \
                 (unsigned long long)result_count(run, key))

#define assert_text(run, key, wanted) cr_assert_str_eq(result_text(run, key), wanted)

/* At the default clock and timings. */
#define CYCLES_A_MS    50000ULL
#define DISK_CYCLES    (10 * CYCLES_A_MS)
#define MEMORY_CYCLES  5ULL
#define HANDLER_CYCLES 50ULL

#define EVERY_POLICY                                                                               \
    WORDS("fifo", "lru", "clock", "clock:on-load=0", "random", "opt", "opt:ties=clean", "esc",     \
          "nru:tick=20", "nth-chance", "aging:tick=20", "lfu", "mfu:decay=50",                     \
          "wsclock:window=20", "clock-pro")
