/* How the outside watches a run. The model prints nothing: logs, waveforms, explanations and
 * the output of pmap are all observers. Pointers in an event last only for the call. */
#pragma once

#include "model/counters.h"
#include "model/status.h"

enum event_kind {
    EVENT_BEGIN,     /* .begin: a reference is about to make its first attempt */
    EVENT_RESTART,   /* .begin: after a trap, it is about to make another */
    EVENT_PTE,       /* .pte: a walk read or wrote an entry */
    EVENT_ATTEMPT,   /* .attempt: the MMU answered */
    EVENT_POLICY,    /* .policy: the replacement policy at work */
    EVENT_EVICTION,  /* .eviction */
    EVENT_REFERENCE, /* .reference: it completed, or ended its process */
    EVENT_TIME,      /* .time: cycles are about to pass in which the MMU is idle */
    EVENT_PROGRESS,  /* now and then, at no cost to each reference */
    EVENT_WARM,      /* the warm-up ended, and the counters start again from 0 */
    EVENT_MISMATCH,  /* .mismatch: a data error or a failed expect= */
    EVENT_PROCESS,   /* .process: it ended */
    EVENT_PMAP,      /* .pmap */
    EVENT_MEMINFO,   /* .meminfo */
    EVENT_VMSTAT,    /* .meminfo, to go with the counters and the OS status */
    EVENT_CALL,      /* .call: the code of --pager asks for something; its cycles follow */
    EVENT_LAYOUT,    /* .layout: base-limit's memory map changed */
};

enum outcome {
    OUTCOME_DONE,
    OUTCOME_PAGE_FAULT, /* in base-limit: past the limit */
    OUTCOME_ACCESS_FAULT,
    OUTCOME_TLB_MISS, /* with a software walker: the hardware would have had to walk */
};

enum policy_act {
    POLICY_ASKED, /* for a victim, and is about to answer */
    POLICY_READ_A,
    POLICY_CLEARED_A,
    POLICY_READ_D,
    POLICY_CHOSE,
    POLICY_TICKS, /* every instance is about to */
    POLICY_TICKED,
};

struct frames;

/* One try at a reference: the translation and, if it succeeds, the data access. */
struct attempt {
    vaddr_t va;
    enum access op;
    uint8_t value; /* given for a store, returned for a load or fetch */
    bool tlb_hit;  /* the first-level TLB had the page; always so in registers and base-limit */
    enum outcome outcome;
    paddr_t pa;
};

struct reference_event {
    uint64_t number; /* from 1, in order of first attempts, the warm-up included */
    const char *process;
    vaddr_t va;
    enum access op;
    /* The rest is known only at EVENT_REFERENCE. */
    bool tlb_hit;
    enum fault_kind fault; /* the gravest that it took */
    frame_t frame;         /* NO_FRAME for the zero page, an invalid access, and in base-limit */
    paddr_t pa;
    page_t victim; /* the first page evicted on its behalf, or NO_PAGE */
    uint8_t value;
    cycles_t cycles; /* from its first attempt to its end */
};

struct event {
    enum event_kind kind;
    union {
        const struct reference_event *begin, *reference;
        struct {
            paddr_t address;
            pte_t value;
            bool write;
        } pte;
        struct {
            const struct attempt *result;
            cycles_t cycles;
        } attempt;
        struct {
            enum policy_act act;
            const struct frames *instance; /* NULL for a tick */
            frame_t frame;                 /* that it looked at or chose */
            bool was_set;                  /* the bit that it looked at */
        } policy;
        struct {
            const char *process; /* NULL if no process maps the page */
            page_t page;
            frame_t frame;
            bool dirty;
        } eviction;
        struct {
            enum cycle_use use;
            cycles_t cycles;
        } time;
        struct {
            const struct reference_event *reference;
            uint8_t wanted;
            const char *file; /* where the expect= stands; NULL for a data error */
            unsigned line;
        } mismatch;
        struct {
            const char *file;
            unsigned line;
            const char *text; /* as in "fence_address(0x2000)" */
        } call;
        const struct process_result *process;
        struct {
            const char *process;
            unsigned pid;
            const struct region_status *regions;
            size_t count;
        } pmap;
        const struct memory_status *meminfo;
        struct {
            const struct partition_status *partitions; /* in address order, holes included */
            size_t count;
        } layout;
    };
};

#define EVENT_BIT(kind) (1U << (kind))

struct observer {
    unsigned wanted; /* EVENT_BITs; a run is faster when nobody wants the frequent ones */
    void (*notify)(struct observer *observer, const struct event *event);
    struct observer *next;
};

struct observers {
    struct observer *first;
    unsigned wanted;
};

static inline void observers_add(struct observers *observers, struct observer *observer)
{
    observer->next = observers->first;
    observers->first = observer;
    observers->wanted |= observer->wanted;
}

/* Changes what an observer hears of, even during the run. */
static inline void observers_rewant(struct observers *observers, struct observer *observer,
                                    unsigned wanted)
{
    observer->wanted = wanted;
    observers->wanted = 0;
    for (const struct observer *each = observers->first; each; each = each->next)
        observers->wanted |= each->wanted;
}

static inline bool observed(const struct observers *observers, enum event_kind kind)
{
    return observers->wanted & EVENT_BIT(kind);
}

static inline void notify(const struct observers *observers, const struct event *event)
{
    if (!observed(observers, event->kind))
        return;
    for (struct observer *each = observers->first; each; each = each->next) {
        if (each->wanted & EVENT_BIT(event->kind))
            each->notify(each, event);
    }
}
