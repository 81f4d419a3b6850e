#include "sim/boot/core/quick.h"

#define EVERY_REFERENCE                                                                            \
    (EVENT_BIT(EVENT_BEGIN) | EVENT_BIT(EVENT_ATTEMPT) | EVENT_BIT(EVENT_REFERENCE))

void quick_allow(struct core *core)
{
    struct quick *quick = &core->quick;
    cycles_t each = shortcut_cycles(quick->shortcuts);
    uint64_t most = core->next_mark - core->references;

    if ((core->observers.wanted & EVERY_REFERENCE) || core->now >= core->pause_at)
        most = 0;
    else if (most * each > core->pause_at - core->now)
        most = divide_up(core->pause_at - core->now, each);
    quick->stamp = quick->settled_stamp = *quick->shortcuts->last_stamp;
    quick->stamp_limit = quick->stamp + most;
    quick->code.size = 0;
}

bool quick_enter_page(struct core *core, vaddr_t pc)
{
    struct quick *quick = &core->quick;
    vaddr_t first = pc - pc % PAGE_BYTES;
    const struct shortcut *shortcut = quick_shortcut(core, first, PAGE_BYTES, ACCESS_FETCH);
    unsigned size = PAGE_BYTES - 2; /* an instruction in the last two bytes may cross the page */

    if (!shortcut || pc - first >= size)
        return false;
    quick_stamp_code(quick);
    quick->code = (struct code_page){first, size, shortcut->to_host, shortcut->used, 0};
    return true;
}

void quick_count(struct core *core)
{
    struct quick *quick = &core->quick;
    struct counters *counters = &core->counters;
    uint64_t made = quick->stamp - quick->settled_stamp;

    quick_stamp_code(quick);
    core->now += made * shortcut_cycles(quick->shortcuts);
    core->references += made;
    counters->references += made;
    counters->reads += quick->by_op[ACCESS_LOAD];
    counters->writes += quick->by_op[ACCESS_STORE];
    counters->fetches += made - quick->by_op[ACCESS_LOAD] - quick->by_op[ACCESS_STORE];
    *(core->context.bare ? &core->own.untranslated : &counters->tlb_hits) += made;
    shortcuts_taken(quick->shortcuts, made);
    quick->settled_stamp = quick->stamp;
    quick->by_op[ACCESS_LOAD] = quick->by_op[ACCESS_STORE] = 0;
}
