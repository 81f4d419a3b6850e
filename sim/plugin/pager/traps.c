#include "sim/plugin/pager/traps.h"

#include "sim/plugin/pager/audit.h"
#include "sim/plugin/pager/calls.h"
#include "sim/plugin/pager/guard.h"

#include <signal.h>

/* Enough for a pager that builds one level of the tables in each fault. */
#define MOST_TRAPS 12U

static void call_hook(void *context)
{
    struct session *session = context;
    enum operation operation = (enum operation)session->op;

    _Static_assert((int)STORE == ACCESS_STORE && (int)FETCH == ACCESS_FETCH, "");
    if (session->hook == HOOK_START)
        session->start();
    else if (session->hook == HOOK_FAULT)
        session->fault(session->va, operation);
    else
        session->answer = session->tlb_miss(session->va, operation);
}

static const char *crash_cause(int number)
{
    if (number == SIGFPE)
        return "it divided by zero";
    if (number == SIGABRT)
        return "it aborted, as a failed assert does";
    return "it used a null or wild pointer, ran off an array or recursed without end; simulated "
           "memory is reached only through read_word and write_word";
}

static void blame(struct session *session, int number)
{
    const char *hook = hook_name(session->hook);
    const char *where = session->line ? " after the call on this line" : "";
    bool (*report)(struct session *, const char *, ...) = session->line ? mistake_in_call : mistake;

    if (number == SIGVTALRM)
        report(session, "an endless loop: %s ran for %d seconds%s and did not return", hook,
               GUARD_SECONDS, where);
    else
        report(session, "a crash: %s crashed%s: %s", hook, where, crash_cause(number));
}

static bool run(struct session *session, enum hook hook)
{
    session->hook = hook;
    session->line = 0;
    session->calls = 0;
    session->has_read_disk = session->has_refilled = false;

    int number = guard_run(call_hook, session);

    if (number)
        blame(session, number);
    return !failed(session->kernel->error) && audit_displaced_pages(session);
}

bool traps_start(struct session *session)
{
    calls_set_context(session);
    if (!run(session, HOOK_START))
        return false;
    return session->process->space.table.root || session->machine.software_walker ||
           mistake(session, "there is no page table: pager_start must call set_root");
}

static bool take_fault(struct session *session)
{
    struct kernel *kernel = session->kernel;
    page_t page = session_trapped_page(session);
    bool has_tables = !session->machine.software_walker;
    struct reading before =
        has_tables ? read_tables(session, page, session->op) : (struct reading){0};
    const struct known_page *known = session_page(session, page);
    bool was_mapped =
        has_tables ? before.frame != NO_FRAME : known && known->page.frame != NO_FRAME;

    fault_enter(session->process, session->va, session->op);
    if (!run(session, HOOK_FAULT) || (has_tables && !audit_fault_served(session, before)))
        return false;
    kernel->counters->ad_faults +=
        session->machine.software_ad && was_mapped && !session->has_read_disk;
    session->process->fault.waited_for_read = session->has_read_disk;
    fault_leave(session->process);
    return true;
}

static bool take_miss(struct session *session)
{
    struct kernel *kernel = session->kernel;

    kernel_spend(kernel, CYCLES_OS, OS_REFILL,
                 config_cycles(kernel->config, kernel->config->refill_time));
    if (!run(session, HOOK_TLB_MISS))
        return false;
    if (!session->answer)
        return take_fault(session);
    return session->has_refilled ||
           mistake(session, "a TLB miss was left unserved: pager_tlb_miss returned true, but did "
                            "not call tlb_write for this address");
}

static bool give_up(struct session *session, const struct attempt *attempt)
{
    const char *why = "pager_fault keeps returning without making the access possible";

    if (attempt->outcome == OUTCOME_TLB_MISS && !session->answer)
        why = "pager_tlb_miss still returns false after pager_fault has run";
    else if (attempt->outcome == OUTCOME_TLB_MISS)
        why = attempt->tlb_hit ? "a store misses until tlb_write is given a PTE with D"
                               : "the entry that tlb_write makes is fenced or replaced at once";
    else if (session->machine.software_walker)
        why = "the TLB's entry forbids it; fence that, or give tlb_write a PTE with R, W or X";
    return mistake(session, "a fault was left unserved: the reference has trapped %u times: %s",
                   MOST_TRAPS, why);
}

bool traps_take(struct session *session, const struct attempt *attempt)
{
    if (++session->traps > MOST_TRAPS)
        return give_up(session, attempt);
    return attempt->outcome == OUTCOME_TLB_MISS ? take_miss(session) : take_fault(session);
}
