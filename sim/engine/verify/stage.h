/* The state of a performance, shared by the processor's side (player.c) and memory's (ports.c). */
#pragma once

#include "sim/engine/verify/player.h"
#include "sim/engine/verify/story.h"

/* The walker's port or the data cache's. */
struct port {
    struct memory_access access;
    enum { PORT_FREE, PORT_STALLED, PORT_IN_FLIGHT } state;
    unsigned stall;   /* cycles of valid that must pass before ready rises */
    unsigned latency; /* cycles until the response */
};

/* A value that a byte had while its line was not yet snooped, or during the request in hand. */
struct old_byte {
    paddr_t address;
    uint8_t value;
};

struct stage {
    struct performance *performance;
    const struct script *script;
    const struct mmu_config *mmu;
    struct ruling *ruling;
    struct tally *tally;
    struct referee referee;
    struct mmu_pins pins;
    uint64_t cycle;
    uint64_t pace, noise; /* the states of two random streams */

    size_t next;     /* of the steps */
    unsigned waited; /* by that step, since its cue */
    const struct step *offered_request, *offered_command;
    const struct step *request; /* in hand, or NULL */
    const struct step *reading; /* the command whose register is due in this cycle, or NULL */
    uint64_t unhelped;          /* cycles in which only the MMU was waited for */

    /* The request in hand */
    unsigned accesses, answer_stall;
    bool answered;
    struct mmu_pins answer;

    struct sparse_memory memory;
    uint64_t resets; /* each changes what the bytes that nobody wrote hold */
    struct port walker, cache;
    uint8_t *line; /* read when it is asked for, so that it can be stale when it arrives */
    bool data_accessed, stored;
    paddr_t data_address;
    paddr_t snoop_from, snoop_to; /* the bytes whose lines have yet to be snooped */
    struct old_byte *old_bytes;
    size_t old_count, old_capacity;
};

/* The arguments are worked out only if there is a story. */
#define TELL(stage, ...) ((stage)->performance->story ? tell(stage, say(__VA_ARGS__)) : (void)0)
void tell(struct stage *stage, struct sentence words);

unsigned draw_stall(struct stage *stage);

void ports_poke(struct stage *stage, const struct step *poke);
void ports_reset(struct stage *stage);
void ports_begin_request(struct stage *stage);
/* Before the cycle settles: the readies, the responses that are due, and the snoop. */
void ports_drive(struct stage *stage);
/* After it settles. Returns whether an access was answered at once, which changes the inputs. */
bool ports_watch(struct stage *stage);
/* Judges the translation and the data access that an answer stands for. */
bool ports_judge_answer(struct stage *stage);
