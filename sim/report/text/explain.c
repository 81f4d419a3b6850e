#include "sim/report/text/explain.h"

#include "model/base/allocate.h"
#include "sim/report/data/results.h"
#include "sim/report/text/frame_history.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdlib.h>

enum { MOST_PTES = 32 };

struct explain {
    struct observer observer;
    const struct run_view *run;
    const struct config *config;
    FILE *out;
    struct frame_history table;

    uint64_t latest;        /* the number of the latest reference to begin */
    unsigned pid;           /* whose steps are being told */
    bool first_try;         /* no attempt has been made since the reference began */
    bool completed;         /* by the latest attempt */
    struct counters before; /* as they stood after the last attempt */

    /* A walk is told of before its attempt, but belongs after the TLB lookup. */
    struct event ptes[MOST_PTES];
    size_t pte_count;

    /* Stretches of the same work add up to one step. */
    const char *work;
    cycles_t work_cycles;
};

static void print_cycles(const struct explain *explain, cycles_t cycles)
{
    fprintf(explain->out, "%11s  ", cycles ? format_count(cycles).text : "");
}

static void flush_work(struct explain *explain)
{
    if (!explain->work)
        return;
    print_cycles(explain, explain->work_cycles);
    fprintf(explain->out, "%s\n", explain->work);
    explain->work = NULL;
    explain->work_cycles = 0;
}

__attribute__((format(printf, 3, 4))) static void step(struct explain *explain, cycles_t cycles,
                                                       const char *format, ...)
{
    va_list arguments;
    char text[400];

    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    flush_work(explain);
    print_cycles(explain, cycles);
    print_padded(explain->out, text, 0);
    fputc('\n', explain->out);
}

static void print_access(struct explain *explain, const char *process, enum access op, vaddr_t va)
{
    const struct mmu_config *mmu = &explain->config->mmu;

    fprintf(explain->out, "%s 0x%" PRIx64, access_name(op), va);
    if (mmu->mode != MODE_BASE_LIMIT)
        fprintf(explain->out, " = page %s, offset 0x%" PRIx64,
                frame_history_page(&explain->table, va >> log2_of(mmu->page_size)).text,
                va & (mmu->page_size - 1));
    if (process) {
        fputs(", by ", explain->out);
        print_padded(explain->out, process, 0);
    }
    fputc('\n', explain->out);
}

static void on_begin(struct explain *explain, const struct reference_event *reference)
{
    struct os_status status = run_status(explain->run);
    bool alone = status.pid == 1 && status.runnable + status.blocked + status.suspended == 1;

    flush_work(explain);
    explain->pid = status.pid;
    explain->first_try = true;
    fprintf(explain->out, "\nReference %" PRIu64 ": ", reference->number);
    print_access(explain, alone ? NULL : reference->process, reference->op, reference->va);
}

static void tell_pte(struct explain *explain, const struct event *event)
{
    const struct config *config = explain->config;
    bool x86 = config->mmu.mode == MODE_X86_32;
    const char *letters = x86 ? "PWU  ADSG" : "VRWXUGAD";
    pte_t pte = event->pte.value;
    char flags[32] = "", *end = flags;

    for (unsigned bit = 0; letters[bit]; bit++) {
        if (pte >> bit & 1 && letters[bit] != ' ')
            end += sprintf(end, " %c", letters[bit]);
    }
    const char *kind = x86 ? "flags" : pte & 0xe ? "a leaf, flags" : "a pointer, flags";
    step(explain, config_cycles(config, config->memory_time),
         "%s PTE at 0x%" PRIx64 ": 0x%" PRIx64 ", %s%s", event->pte.write ? "write" : "read",
         event->pte.address, pte, pte & 1 ? kind : "not valid", pte & 1 ? flags : "");
}

static void on_pte(struct explain *explain, const struct event *event)
{
    if (explain->config->mmu.walker == BY_SOFTWARE)
        tell_pte(explain, event);
    else if (explain->pte_count < MOST_PTES)
        explain->ptes[explain->pte_count++] = *event;
}

static const char *lookup_result(const struct explain *explain, const struct attempt *attempt,
                                 const struct counters *now)
{
    const struct mmu_config *mmu = &explain->config->mmu;

    if (mmu->mode == MODE_BASE_LIMIT)
        return "compare with the limit, add the base";
    if (mmu->mode == MODE_REGISTERS)
        return "look in the page's register";
    if (!mmu->tlb_entries)
        return "no TLB to look in";
    if (attempt->tlb_hit)
        return explain->pte_count ? "TLB hit, but the entry is clean: walk to set D" : "TLB hit";
    if (now->l2_tlb_hits > explain->before.l2_tlb_hits)
        return "TLB miss; second-level TLB hit";
    if (now->walk_cache_hits > explain->before.walk_cache_hits)
        return "TLB miss; the walk cache skips the top of the table";
    return "TLB miss";
}

static void tell_outcome(struct explain *explain, const struct attempt *attempt,
                         const struct counters *now)
{
    const struct counters *before = &explain->before;
    const char *cache = now->cache_hits > before->cache_hits       ? " (cache hit)"
                        : now->cache_misses > before->cache_misses ? " (cache miss)"
                                                                   : "";

    if (attempt->outcome == OUTCOME_DONE)
        step(explain, now->cycles_by[CYCLES_DATA] - before->cycles_by[CYCLES_DATA],
             "%s the byte %u at physical 0x%" PRIx64 "%s", access_name(attempt->op), attempt->value,
             attempt->pa, cache);
    else if (attempt->outcome == OUTCOME_ACCESS_FAULT)
        step(explain, 0, "access fault");
    else if (attempt->outcome == OUTCOME_PAGE_FAULT)
        step(explain, 0,
             explain->config->mmu.mode == MODE_BASE_LIMIT ? "past the limit" : "page fault");
}

static void on_attempt(struct explain *explain, const struct attempt *attempt)
{
    const struct counters *now = explain->run->counters;
    struct os_status status = run_status(explain->run);

    if (status.pid != explain->pid) {
        flush_work(explain);
        explain->pid = status.pid;
        fputs("\nBack to: ", explain->out);
        print_access(explain, status.process, attempt->op, attempt->va);
    }
    step(explain, now->cycles_by[CYCLES_LOOKUP] - explain->before.cycles_by[CYCLES_LOOKUP], "%s%s",
         explain->first_try ? "" : "restart: ", lookup_result(explain, attempt, now));
    for (size_t i = 0; i < explain->pte_count; i++)
        tell_pte(explain, &explain->ptes[i]);
    tell_outcome(explain, attempt, now);
    explain->pte_count = 0;
    explain->first_try = false;
    explain->completed = attempt->outcome == OUTCOME_DONE;
    explain->before = *now;
}

static const char *work_in_hand(const struct explain *explain, enum cycle_use use)
{
    static const char *const activities[] = {
        [OS_NONE] = "OS",
        [OS_FAULT] = "OS: the fault handler",
        [OS_REFILL] = "OS: the TLB miss handler",
        [OS_POLICY] = "OS: going over A and D bits",
        [OS_DAEMON] = "OS: the page daemon",
        [OS_CLEANER] = "OS: cleaning modified pages",
        [OS_SWITCH] = "OS: switching processes",
        [OS_SYSCALL] = "OS: a system call",
        [OS_COMPACT] = "OS: compacting memory",
        [OS_WAITING] = "nothing to run",
    };
    struct os_status status = run_status(explain->run);

    if (use == CYCLES_COMPUTE)
        return "computing";
    if (use == CYCLES_DISK_WAIT)
        return status.disk == DISK_WRITING ? "wait for the disk to write"
                                           : "wait for the disk to read";
    return activities[status.activity];
}

static void on_time(struct explain *explain, enum cycle_use use, cycles_t cycles)
{
    const char *work = work_in_hand(explain, use);

    /* A software walk's cycles were told with its PTEs. */
    if (use == CYCLES_WALK || use == CYCLES_AD_UPDATE)
        return;
    if (work != explain->work)
        flush_work(explain);
    explain->work = work;
    explain->work_cycles += cycles;
}

static void on_eviction(struct explain *explain, const struct event *event)
{
    const char *owner = event->eviction.process, *running = run_status(explain->run).process;
    bool foreign = owner && (!running || strcmp(owner, running) != 0);

    step(explain, 0, "evict page %s%s%s from frame %" PRIu32 "; it is %s",
         frame_history_page(&explain->table, event->eviction.page).text, foreign ? " of " : "",
         foreign ? owner : "", event->eviction.frame, event->eviction.dirty ? "dirty" : "clean");
}

static void on_reference(struct explain *explain, const struct reference_event *reference)
{
    if (reference->fault == FAULT_INVALID)
        step(explain, 0, "the access is invalid, and ends the process");
    else if (!explain->completed)
        step(explain, 0, "%s ends before its reference %" PRIu64 " completes", reference->process,
             reference->number);
    flush_work(explain);
    fprintf(explain->out, "%11s  = %s", "", counted(reference->cycles, "cycle").text);
    if (reference->frame != NO_FRAME)
        fprintf(explain->out, "; the page is in frame %" PRIu32, reference->frame);
    fputc('\n', explain->out);
    if (explain->config->mmu.mode != MODE_BASE_LIMIT)
        frame_history_add(&explain->table, reference, explain->completed);
    explain->completed = false;
}

static bool is_explaining(const struct explain *explain)
{
    uint64_t warmup = explain->config->warmup;

    return explain->latest > warmup && explain->latest - warmup <= EXPLAINED_REFERENCES;
}

static void on_event(struct observer *observer, const struct event *event)
{
    struct explain *explain = CONTAINER_OF(observer, struct explain, observer);

    if (event->kind == EVENT_BEGIN)
        explain->latest = event->begin->number;
    if (!is_explaining(explain))
        return;

    switch (event->kind) {
    case EVENT_BEGIN:
        explain->before = *explain->run->counters;
        on_begin(explain, event->begin);
        break;
    case EVENT_PTE:
        on_pte(explain, event);
        break;
    case EVENT_ATTEMPT:
        on_attempt(explain, event->attempt.result);
        break;
    case EVENT_TIME:
        on_time(explain, event->time.use, event->time.cycles);
        break;
    case EVENT_EVICTION:
        on_eviction(explain, event);
        break;
    default:
        on_reference(explain, event->reference);
    }
}

struct explain *explain_attach(const struct run_view *run, bool hex_pages, FILE *out)
{
    struct explain *explain = allocate(1, sizeof *explain);

    *explain = (struct explain){
        .observer = {.wanted = EVENT_BIT(EVENT_BEGIN) | EVENT_BIT(EVENT_PTE) |
                               EVENT_BIT(EVENT_ATTEMPT) | EVENT_BIT(EVENT_TIME) |
                               EVENT_BIT(EVENT_EVICTION) | EVENT_BIT(EVENT_REFERENCE),
                     .notify = on_event},
        .run = run,
        .config = run->config,
        .out = out,
        .table = {.run = run, .config = run->config, .hex_pages = hex_pages},
    };
    observers_add(run->observers, &explain->observer);
    fprintf(out, "%11s  step\n", "cycles");
    return explain;
}

void explain_finish(struct explain *explain)
{
    flush_work(explain);
    fputc('\n', explain->out);
    frame_history_print(explain->out, &explain->table);
    if (explain->latest > explain->config->warmup && !is_explaining(explain))
        fprintf(explain->out,
                "Only %d references are explained; --warmup N starts after the first N.\n\n",
                EXPLAINED_REFERENCES);
}

void explain_destroy(struct explain *explain)
{
    if (explain)
        frame_history_free(&explain->table);
    free(explain);
}
