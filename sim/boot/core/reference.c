#include "sim/boot/core/reference.h"

#include "sim/boot/core/explain_fault.h"
#include "sim/boot/core/fence_check.h"
#include "sim/boot/core/quick.h"
#include "sim/boot/core/refill.h"

#include <inttypes.h>

/* ---- The context ---- */

__attribute__((noinline)) static void change_regime(struct core *core, struct regime regime)
{
    unsigned mode = satp_mode(regime.satp);

    core_settle(core);
    if (core->fence_check && regime.satp != core->regime.satp)
        fence_check_satp(core->fence_check);
    core->regime = regime;
    core->context = (struct mmu_context){
        .bare = mode == SATP_BARE || regime.privilege == PRIVILEGE_MACHINE,
        .levels = mode == SATP_BARE ? 0 : mode - SATP_SV39 + 3,
        .root = satp_root(regime.satp),
        .asid = satp_asid(regime.satp),
        .user = regime.privilege == PRIVILEGE_USER,
        .sum = regime.overrides & MSTATUS_SUM,
        .mxr = regime.overrides & MSTATUS_MXR,
        .update_ad = core->setup.config->paging.ad == BY_HARDWARE,
    };
    core->engine->port.set_context(&core->engine->port, &core->context);
    memset(core->open, 0, sizeof core->open);
}

void reference_use_regime(struct core *core, enum access op)
{
    const struct hart *hart = &core->hart;
    const struct regime *had = &core->regime;
    struct regime regime = {hart->csr.satp, hart->csr.mstatus & (MSTATUS_SUM | MSTATUS_MXR),
                            hart->pmp.version, hart_effective_privilege(hart, op)};

    if (regime.satp != had->satp || regime.overrides != had->overrides ||
        regime.pmp_version != had->pmp_version || regime.privilege != had->privilege)
        change_regime(core, regime);
}

/* ---- The end of a reference ---- */

static void end(struct core *core, enum fault_kind fault)
{
    core->reference.fault = fault;
    if (observed(&core->observers, EVENT_REFERENCE))
        notify(&core->observers,
               &(struct event){.kind = EVENT_REFERENCE, .reference = &core->reference});
    if (core->quick.shortcuts)
        quick_allow(core);
}

void reference_end(struct core *core, uint8_t value)
{
    core->reference.value = value;
    end(core, FAULT_NONE);
}

bool reference_refuse(struct core *core, vaddr_t va)
{
    static const enum exception causes[] = {EXCEPTION_LOAD_ACCESS, EXCEPTION_STORE_ACCESS,
                                            EXCEPTION_FETCH_ACCESS};

    hart_raise(&core->hart, causes[core->reference.op], va);
    end(core, FAULT_INVALID);
    return false;
}

static bool page_fault(struct core *core, const struct attempt *attempt)
{
    static const enum exception causes[] = {EXCEPTION_LOAD_PAGE_FAULT, EXCEPTION_STORE_PAGE_FAULT,
                                            EXCEPTION_FETCH_PAGE_FAULT};

    hart_raise(&core->hart, causes[attempt->op], attempt->va);
    if (core->setup.explain_faults)
        explain_fault(core, attempt);
    end(core, FAULT_MINOR);
    return false;
}

/* ---- Its beginning ---- */

static void make_attempt(struct core *core, struct attempt *attempt)
{
    cycles_t cycles = core->engine->attempt(core->engine, attempt);

    core->now += cycles;
    if (observed(&core->observers, EVENT_ATTEMPT))
        notify(&core->observers,
               &(struct event){.kind = EVENT_ATTEMPT, .attempt = {attempt, cycles}});
}

static void refill_and_retry(struct core *core, struct attempt *attempt)
{
    if (core->setup.config->mmu.walker == BY_SOFTWARE && !core->context.bare) {
        attempt->outcome = refill_as_firmware(core, attempt->va, attempt->op);
        if (attempt->outcome != OUTCOME_DONE)
            return;
        notify(&core->observers, &(struct event){.kind = EVENT_RESTART, .begin = &core->reference});
        make_attempt(core, attempt);
    }
    if (attempt->outcome == OUTCOME_TLB_MISS)
        fail_check(core->setup.error,
                   "reference %" PRIu64 ", to 0x%" PRIx64
                   ": the MMU answers \"TLB miss\" when there is nothing to refill",
                   core->references, attempt->va);
}

static void announce(struct core *core, vaddr_t va, enum access op, uint8_t value)
{
    struct counters *counters = &core->counters;

    counters->references++;
    ++*(op == ACCESS_FETCH  ? &counters->fetches
        : op == ACCESS_LOAD ? &counters->reads
                            : &counters->writes);
    core->reference = (struct reference_event){
        .number = ++core->references,
        .process = privilege_name(core->hart.privilege),
        .va = va,
        .op = op,
        .value = value,
        .frame = NO_FRAME,
        .victim = NO_PAGE,
    };
    if (observed(&core->observers, EVENT_BEGIN))
        notify(&core->observers, &(struct event){.kind = EVENT_BEGIN, .begin = &core->reference});
}

__attribute__((flatten)) bool reference_begin(struct core *core, vaddr_t va, enum access op,
                                              uint8_t value, paddr_t *pa)
{
    struct attempt attempt = {.va = va, .op = op, .value = value};
    const struct ram *ram = core->setup.ram;

    quick_settle(core);
    if (core->references == core->next_mark && !core_pass_mark(core))
        return false;
    reference_use_regime(core, op);
    announce(core, va, op, value);

    cycles_t began = core->now;

    core->walked.count = 0;
    make_attempt(core, &attempt);
    core->reference.tlb_hit = attempt.tlb_hit;
    ++*(core->context.bare ? &core->own.untranslated
        : attempt.tlb_hit  ? &core->counters.tlb_hits
                           : &core->counters.tlb_misses);
    if (attempt.outcome == OUTCOME_TLB_MISS)
        refill_and_retry(core, &attempt);
    core->reference.cycles = core->now - began;

    if (attempt.outcome == OUTCOME_PAGE_FAULT)
        return page_fault(core, &attempt);
    if (attempt.outcome != OUTCOME_DONE)
        return reference_refuse(core, va);
    if (core->fence_check)
        fence_check_access(core->fence_check, &attempt);
    if (ram_contains(ram, attempt.pa))
        core->reference.frame = (frame_t)((attempt.pa - ram->base) >> PAGE_SHIFT);
    *pa = core->reference.pa = attempt.pa;
    return true;
}
