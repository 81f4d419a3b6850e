#include "model/dev/board/clint.h"
#include "model/dev/board/plic.h"
#include "tests/dev/pins.h"

#include <criterion/criterion.h>

enum { MTIMECMP = 0x4000, MTIME = 0xbff8 };

static cycles_t now;
static struct timers timers;
static struct clint clint;
static bool software, timer;

static void start_clint(picoseconds_t clock)
{
    timers_init(&timers);
    clint = (struct clint){&now, clock, &timers, wire_to(&software),
                           .timer_interrupt = wire_to(&timer)};
    clint_reset(&clint);
}

static uint64_t clint_value(uint64_t offset, unsigned size)
{
    uint64_t value;

    cr_assert(clint_load(&clint, offset, size, &value));
    return value;
}

/* A tick is 100 ns, so with a clock of 30 ns tick 10 begins in cycle 34. */
Test(dev_clint, the_timer_rises_in_the_first_cycle_of_its_tick)
{
    start_clint(30000);
    clint_store(&clint, MTIMECMP, 8, 10);
    cr_assert_eq(timers.next_due, 34);
    now = 33;
    cr_assert_eq(clint_value(MTIME, 8), 9);
    cr_assert_not(timer);
    now = 34;
    timers_fire_next(&timers);
    cr_assert(timer);

    clint_store(&clint, MTIMECMP + 4, 4, 1);
    cr_assert_not(timer);
    cr_assert_eq(clint_value(MTIMECMP, 8), 0x10000000a);
}

Test(dev_clint, a_time_out_of_reach_sets_no_timer)
{
    start_clint(1000000000);
    clint_store(&clint, MTIMECMP, 8, UINT64_MAX);
    cr_assert_eq(timers.next_due, NEVER);
    start_clint(20000);
    clint_store(&clint, MTIMECMP, 8, INT64_MAX);
    cr_assert_eq(timers.next_due, NEVER);
}

Test(dev_clint, mtime_goes_on_from_what_was_written)
{
    start_clint(20000);
    now = 500;
    clint_store(&clint, MTIME, 8, 0x700000000);
    now = 550;
    cr_assert_eq(clint_value(MTIME, 4), 10);
    cr_assert_eq(clint_value(MTIME + 4, 4), 7);
    cr_assert_eq(clint_cycle_of(&clint, 0x700000000 + 20), 600);
}

Test(dev_clint, msip_is_one_bit_of_hart_0)
{
    start_clint(20000);
    clint_store(&clint, 4, 4, 1);
    cr_assert_not(software);
    clint_store(&clint, 0, 4, 3);
    cr_assert(software);
    cr_assert_eq(clint_value(0, 4), 1);
    cr_assert_not(clint_store(&clint, 0, 1, 0));
    cr_assert_not(clint_store(&clint, MTIME + 4, 8, 0));
}

enum { S_ENABLE = 0x2080, S_THRESHOLD = 0x201000, S_CLAIM = 0x201004 };

static struct plic plic;
static bool machine, supervisor;

static void start_plic(void)
{
    plic.contexts[PLIC_MACHINE].output = wire_to(&machine);
    plic.contexts[PLIC_SUPERVISOR].output = wire_to(&supervisor);
    plic_store(&plic, S_ENABLE, 4, UINT32_MAX);
}

static void raise_source(unsigned source, unsigned priority)
{
    struct wire wire = plic_input(&plic, source);

    plic_store(&plic, UINT64_C(4) * source, 4, priority);
    wire_drive(&wire, true);
}

static uint64_t claim(void)
{
    uint64_t source;

    cr_assert(plic_load(&plic, S_CLAIM, 4, &source));
    return source;
}

Test(dev_plic, claims_go_by_priority_and_then_by_number, .init = start_plic)
{
    raise_source(10, 1);
    raise_source(31, 5);
    raise_source(1, 1);
    raise_source(2, 0);
    cr_assert(supervisor && !machine);
    cr_assert_eq(claim(), 31);
    cr_assert_eq(claim(), 1);
    cr_assert_eq(claim(), 10);
    cr_assert_eq(claim(), 0);
    cr_assert_not(supervisor);
}

Test(dev_plic, a_priority_must_exceed_the_threshold, .init = start_plic)
{
    plic_store(&plic, S_THRESHOLD, 4, 3);
    raise_source(10, 3);
    cr_assert_not(supervisor);
    plic_store(&plic, S_THRESHOLD, 4, 2);
    cr_assert(supervisor);
}

Test(dev_plic, a_claimed_source_waits_for_its_completion, .init = start_plic)
{
    raise_source(10, 1);
    claim();
    raise_source(10, 1);
    plic_store(&plic, S_CLAIM, 4, 0xffffffea);
    cr_assert_not(supervisor);
    plic_store(&plic, S_CLAIM, 4, 10);
    cr_assert(supervisor);
}
