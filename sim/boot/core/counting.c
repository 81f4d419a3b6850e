/* The counters, and the points in a run at which they start, are shown and stop. */
#include "sim/boot/core/state.h"

#define REFERENCES_BETWEEN_PROGRESS 4096U

static void count_quick_references(struct core *core)
{
    struct counters *counters = &core->counters;
    uint64_t *quick = core->quick;
    uint64_t all = quick[ACCESS_LOAD] + quick[ACCESS_STORE] + quick[ACCESS_FETCH];

    if (!all)
        return;
    core->references += all;
    counters->references += all;
    counters->reads += quick[ACCESS_LOAD];
    counters->writes += quick[ACCESS_STORE];
    counters->fetches += quick[ACCESS_FETCH];
    *(core->context.bare ? &core->own.untranslated : &counters->tlb_hits) += all;
    shortcuts_taken(core->shortcuts, all);
    quick[ACCESS_LOAD] = quick[ACCESS_STORE] = quick[ACCESS_FETCH] = 0;
}

void core_settle(struct core *core)
{
    count_quick_references(core);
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
    uint64_t made = core->references, into_period = made % REFERENCES_BETWEEN_PROGRESS;

    core_pause(core);
    if (made >= config->limit) {
        core_end(core, ENDED_LIMIT);
        return false;
    }
    if (core->warming_up && made == config->warmup)
        core_zero_counters(core);
    if (made && !into_period)
        notify(&core->observers, &(struct event){.kind = EVENT_PROGRESS});
    core->next_mark = min_u64(made - into_period + REFERENCES_BETWEEN_PROGRESS, config->limit);
    if (core->warming_up)
        core->next_mark = min_u64(core->next_mark, config->warmup);
    return true;
}
