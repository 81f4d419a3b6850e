/* One step of a run: what happened, in a sentence, and the scene that it left. */
#pragma once

#include "sim/report/story/scene.h"

#define STEP_KINDS(X)                                                                              \
    X(ADDRESS, "address")   /* a reference begins */                                               \
    X(LOOKUP, "lookup")     /* in the TLB, in a register, or against the limit */                  \
    X(READ_PTE, "read PTE") /* by the walker, or by the OS in its place */                         \
    X(WRITE_PTE, "write PTE")                                                                      \
    X(FILL, "fill") /* of a TLB entry */                                                           \
    X(DATA, "data")                                                                                \
    X(TRAP, "trap")                                                                                \
    X(WORK, "work")   /* time passes in the OS */                                                  \
    X(PAUSE, "pause") /* or in computing, or with nothing to run */                                \
    X(CALL, "call")   /* by a user's pager */                                                      \
    X(DISK, "disk")                                                                                \
    X(CHANGE, "change") /* by the OS, to the tables, the TLB or the context */                     \
    X(ASK, "ask")       /* the policy, for a victim */                                             \
    X(LOOK, "look")     /* of the policy, at A or D bits */                                        \
    X(VICTIM, "victim")                                                                            \
    X(END, "end") /* of a process, or of a reference with no data access just before */

enum step_kind {
#define X(NAME, name) STEP_##NAME,
    STEP_KINDS(X)
#undef X
};

struct sentence {
    char text[480];
};

/* What the attempt in hand has found so far. */
struct findings {
    bool looked_up, tlb_hit, l2_tlb_hit;
    unsigned walked; /* a bit for each table of the path whose PTE it has read */
    bool translated;
    paddr_t pa;
    enum outcome outcome;
};

struct step {
    enum step_kind kind;
    cycles_t cycle, cycles; /* when it starts, as the waveform counts; how long it takes */
    struct sentence sentence;

    struct reference_event reference; /* the latest to begin or restart */
    bool resumes;                     /* it restarts after another reference's steps */
    bool ends, completed;             /* the reference; all of its members are then known */
    struct findings findings;
    int table;      /* of the path, whose PTE it reads or writes; or NO_ENTRY */
    uint64_t frame; /* that it is about, or NO_FOCUS */

    struct counters totals; /* when a reference last ended */
    struct scene scene;
};
