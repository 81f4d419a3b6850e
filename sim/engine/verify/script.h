/* A test, as a list of what the processor, the OS and another processor do. A script does not
 * depend on the design that plays it, and still means something with any of its steps left out.
 * That is what lets a failure be cut down to a short story. */
#pragma once

#include "sim/engine/verify/mapping.h"
#include "sim/engine/verify/memory.h"

enum step_kind {
    STEP_REQUEST,
    STEP_COMMAND,
    STEP_POKE, /* someone else writes a word of memory */
    STEP_PEEK, /* a word of memory must have this value */
    STEP_RESET,
};

/* What a step waits for, after which it waits its `delay` too. */
enum when {
    WHEN_IDLE,     /* the last answer has been taken */
    WHEN_ACCEPTED, /* the requests and commands before it have been accepted */
    WHEN_AT_ONCE,  /* only its own pins need be free, so a command may overtake a request */
    WHEN_WRITE,    /* a poke comes just before the walker's next write, or else when idle */
};

struct step {
    enum step_kind kind;
    enum when cue;
    unsigned delay;
    uint64_t seed; /* of the stalls and the noise that follow it */

    /* A request */
    struct asked asked;
    unsigned patience;       /* memory and the processor stall it for up to so many cycles a time */
    unsigned refused_access; /* counted from 1 */
    bool refuses_writes;
    struct {
        bool known;
        enum outcome outcome;
        paddr_t pa;
    } expected;

    /* A command. Every kind takes its address and its ASID from `fence`. */
    unsigned command, level;
    struct fence fence;

    paddr_t address; /* of a poke or a peek */
    uint64_t word;   /* their value, or a command's PTE */
};

struct script {
    const struct mmu_config *mmu;
    struct step *steps;
    size_t count, capacity;
    /* A bit for each of MMU_INPUTS that changes at random while it means nothing */
    uint64_t noisy_pins;
    paddr_t ram_base, ram_size; /* with a size, memory refuses every other address */
};

/* Writes a script, and remembers the tables that it has made. */
struct author {
    struct script script;
    struct sparse_memory tables;
    uint64_t tables_made;
    uint64_t random;
    struct asked asked; /* the mode and the context of the requests to come */
    unsigned patience;
    enum when cue; /* of the next step only, as is the delay */
    unsigned delay;
};

/* In the widest mode, as the supervisor, with updating on. */
void author_begin(struct author *author, const struct mmu_config *mmu, uint64_t seed);
/* The caller frees the script's steps. */
struct script author_end(struct author *author);

void author_cue(struct author *author, enum when cue, unsigned delay);

/* Each step lasts until the next is added. */
struct step *add_step(struct author *author, enum step_kind kind);
struct step *add_request(struct author *author, enum access op, vaddr_t va);
struct step *add_command(struct author *author, unsigned command, struct fence fence);
void add_poke(struct author *author, paddr_t address, uint64_t word);
void add_peek(struct author *author, paddr_t address, uint64_t word);

pte_t author_word(const struct author *author, paddr_t address);
