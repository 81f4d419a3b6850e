#include "model/dev/board/clint.h"

enum { MSIP = 0, MTIMECMP = 0x4000, MTIME = 0xbff8 };

#define TICK       (1000000000000U / CLINT_TICKS_A_SECOND) /* in picoseconds */
#define LAST_CYCLE ((cycles_t)1 << 62)                     /* so that no sum of cycles overflows */

static unsigned __int128 ticks_since_start(const struct clint *clint)
{
    return (unsigned __int128)*clint->now * clint->clock / TICK;
}

uint64_t clint_time(const struct clint *clint)
{
    return (uint64_t)ticks_since_start(clint) + clint->adjustment;
}

cycles_t clint_cycle_of(const struct clint *clint, uint64_t time)
{
    uint64_t present = clint_time(clint);

    if (time <= present)
        return *clint->now;

    unsigned __int128 ticks = ticks_since_start(clint) + (time - present);
    unsigned __int128 cycle = (ticks * TICK + clint->clock - 1) / clint->clock;

    return cycle < LAST_CYCLE && time != UINT64_MAX ? (cycles_t)cycle : NEVER;
}

static void compare(struct clint *clint)
{
    cycles_t due = clint_cycle_of(clint, clint->mtimecmp);
    bool reached = due <= *clint->now;

    wire_drive(&clint->timer_interrupt, reached);
    if (reached || due == NEVER)
        timer_cancel(clint->timers, &clint->alarm);
    else
        timer_set(clint->timers, &clint->alarm, due);
}

static void ring(struct timer *timer)
{
    compare(CONTAINER_OF(timer, struct clint, alarm));
}

void clint_reset(struct clint *clint)
{
    clint->mtimecmp = UINT64_MAX;
    clint->alarm.fire = ring;
}

/* The eight bytes at an aligned offset. Those of other harts are zero. */
static uint64_t whole_register(const struct clint *clint, uint64_t offset)
{
    switch (offset) {
    case MSIP:
        return clint->msip;
    case MTIMECMP:
        return clint->mtimecmp;
    case MTIME:
        return clint_time(clint);
    default:
        return 0;
    }
}

static bool is_word_or_half(uint64_t offset, unsigned size)
{
    return size >= 4 && offset % size == 0;
}

bool clint_load(struct clint *clint, uint64_t offset, unsigned size, uint64_t *value)
{
    uint64_t whole = whole_register(clint, offset - offset % 8);

    *value = size == 8 ? whole : (uint32_t)(whole >> offset % 8 * 8);
    return is_word_or_half(offset, size);
}

bool clint_store(struct clint *clint, uint64_t offset, unsigned size, uint64_t value)
{
    if (!is_word_or_half(offset, size))
        return false;

    uint64_t start = offset - offset % 8, shift = offset % 8 * 8;
    uint64_t written = (size == 8 ? UINT64_MAX : UINT32_MAX) << shift;
    uint64_t whole = (whole_register(clint, start) & ~written) | (value << shift & written);

    if (start == MSIP)
        clint->msip = whole & 1;
    else if (start == MTIMECMP)
        clint->mtimecmp = whole;
    else if (start == MTIME)
        clint->adjustment += whole - clint_time(clint);
    wire_drive(&clint->software_interrupt, clint->msip);
    compare(clint);
    return true;
}
