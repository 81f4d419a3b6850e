/* The core-local interruptor of one hart: mtime, which follows the simulated cycles, the timer
 * interrupt and the software interrupt. */
#pragma once

#include "model/base/timers.h"
#include "model/dev/board/wire.h"

#define CLINT_TICKS_A_SECOND 10000000U

struct clint {
    const cycles_t *now;
    picoseconds_t clock;
    struct timers *timers;
    struct wire software_interrupt, timer_interrupt;

    bool msip;
    uint64_t mtimecmp;
    uint64_t adjustment; /* what writes to mtime have added to it */
    struct timer alarm;
};

/* Once the first group of members is filled in. */
void clint_reset(struct clint *clint);

/* False for an access that the device does not take. */
bool clint_load(struct clint *clint, uint64_t offset, unsigned size, uint64_t *value);
bool clint_store(struct clint *clint, uint64_t offset, unsigned size, uint64_t value);

uint64_t clint_time(const struct clint *clint);
/* The first cycle, from now on, in which mtime is at least `time`; NEVER if that is too far off. */
cycles_t clint_cycle_of(const struct clint *clint, uint64_t time);
