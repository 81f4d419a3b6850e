/* Judges translations with no notion of time, ways or policies. It keeps every leaf and pointer
 * that the MMU has been shown and that no fence has covered since. Any of those may be used, and
 * nothing else, so a stale entry is caught even if it happens to give the right address. */
#pragma once

#include "sim/engine/verify/mapping.h"

/* An access at either of the MMU's ports, and then memory's response. */
struct memory_access {
    bool write;
    paddr_t address;
    uint64_t expected, data;
    bool refused, changed;
};

struct entry {
    struct mapping mapping;
    bool overlapped;      /* so a TLB may hold it twice, or beside a rival */
    unsigned written_for; /* the ASID of the OS's write, even if the entry is global */
    enum rule ending;     /* of one that may no longer be used */
};

struct entries {
    struct entry *at;
    size_t count, capacity;
};

struct referee {
    const struct mmu_config *mmu;
    struct ruling *ruling;
    struct entries known;
    struct entries ended; /* kept only to name the rule that is broken */
    pte_t *registers;

    /* The request in hand */
    struct asked asked;
    struct entries usable; /* the known entries that apply to it */
    struct entries latest; /* what the last PTE read can mean: one table may serve at two levels */
    bool refused, changed;

    /* The entry that the OS has just written, for the address `refilled_va` */
    struct mapping refill;
    bool refilled;
    vaddr_t refilled_va;
    unsigned refilled_asid;
};

void referee_create(struct referee *referee, const struct mmu_config *mmu, struct ruling *ruling);
void referee_destroy(struct referee *referee);

void referee_reset(struct referee *referee);
void referee_fence(struct referee *referee, struct fence fence);
void referee_write(struct referee *referee, vaddr_t va, unsigned asid, pte_t pte, unsigned level);
pte_t *referee_register(struct referee *referee, vaddr_t va);

/* A request, then each access of the walker with its response, then the answer. Those that return
 * false have given a ruling. */
void referee_begin(struct referee *referee, const struct asked *asked);
bool referee_access(struct referee *referee, const struct memory_access *access);
void referee_response(struct referee *referee, const struct memory_access *access);
bool referee_answer(struct referee *referee, enum outcome outcome, paddr_t pa);
