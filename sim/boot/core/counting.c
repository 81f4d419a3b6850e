/* The counters, and the points in a run at which they start, are shown and stop. */
#include "sim/boot/core/quick.h"

/* Progress is told more often at first, so that a short run has a timeline too. */
#define MOST_BETWEEN_PROGRESS 4096U
#define PROGRESS_SHARE        64U

void core_settle(struct core *core)
{
    quick_settle(core);
    core->own.instructions += core->hart.retired - core->settled.retired;
    core->own.cycles_in[core->settled.privilege] += core->now - core->settled.now;
    core->settled.retired = core->hart.retired;
    core->settled.now = core->now;
    core->settled.privilege = core->hart.privilege;
}

struct counters *core_counters(struct core *core)
{
    core_settle(core);
    return &core->counters;
}

const struct core_counters *core_own_counters(struct core *core)
{
    core_settle(core);
    return &core->own;
}

void core_spend(struct core *core, enum cycle_use use, cycles_t cycles)
{
    if (!cycles)
        return;
    core_settle(core);
    notify(&core->observers, &(struct event){.kind = EVENT_TIME, .time = {use, cycles}});
    if (core->setup.engine->step_idle)
        core->engine->idle(core->engine, cycles);
    core->now += cycles;
    core->counters.cycles_by[use] += cycles;
}

/* A stale use is a failed check, and is never forgotten. */
void core_zero_counters(struct core *core)
{
    core_settle(core);
    core->counters = (struct counters){0};
    core->own = (struct core_counters){.stale_uses = core->own.stale_uses};
    core->warming_up = core->restart_wanted = false;
    core->next_mark = core->next_progress = core->references;
    core_pause(core);
    fault_times_forget(&core->fault_times);
    notify(&core->observers, &(struct event){.kind = EVENT_WARM});
}

void core_restart_counters(struct core *core)
{
    core->restart_wanted = true;
    core_pause(core);
    if (core->finished)
        core_zero_counters(core);
}

bool core_pass_mark(struct core *core)
{
    const struct config *config = core->setup.config;
    uint64_t made = core->references;

    core_pause(core);
    if (made >= config->limit) {
        core_end(core, ENDED_LIMIT);
        return false;
    }
    if (core->warming_up && made == config->warmup)
        core_zero_counters(core);
    if (made == core->next_progress) {
        uint64_t counted = core->counters.references;

        if (counted)
            notify(&core->observers, &(struct event){.kind = EVENT_PROGRESS});
        core->next_progress += min_u64(counted / PROGRESS_SHARE + 1, MOST_BETWEEN_PROGRESS);
    }
    core->next_mark = min_u64(core->next_progress, config->limit);
    if (core->warming_up)
        core->next_mark = min_u64(core->next_mark, config->warmup);
    return true;
}
