/* What the guest's page tables say at this moment, by the rules of the RISC-V manual. It takes no
 * time and changes nothing. The MMU's answer may differ, since that may come from a TLB. */
#pragma once

#include "model/hw/pte_decode.h"

#define PAGE_SHIFT 12
#define PAGE_BYTES (1U << PAGE_SHIFT)
#define PTE_BYTES  8
#define INDEX_BITS 9

/* X(NAME, what is wrong), in the order in which they are checked */
#define RULES(X)                                                                                   \
    X(NOT_CANONICAL, "the address's upper bits do not all copy the top bit of its page number")    \
    X(UNREADABLE, "the next table is outside the RAM, or PMP hides it")                            \
    X(INVALID, "V is 0: the page is not mapped")                                                   \
    X(RESERVED_BITS, "bits 63 to 54 of a PTE are reserved, and must be 0")                         \
    X(WRITE_ONLY, "W without R is a reserved combination")                                         \
    X(POINTER_FLAGS, "U, A and D must be 0 in a pointer (a PTE with none of R, W and X)")          \
    X(NO_LEAF, "the last level holds a pointer: a leaf needs R or X")                              \
    X(MISALIGNED, "the superpage is misaligned: its address must be a multiple of its size")       \
    X(NOT_USER, "U is 0: user mode may not use the page")                                          \
    X(USER_CODE, "U is 1: supervisor mode may never execute a user page")                          \
    X(USER_DATA, "U is 1 and sstatus.SUM is 0: supervisor mode may not use a user page")           \
    X(NOT_READABLE, "R is 0: the page is not readable")                                            \
    X(NOT_WRITABLE, "W is 0: the page is not writable")                                            \
    X(NOT_EXECUTABLE, "X is 0: the page is not executable")                                        \
    X(NOT_DIRTY, "D is 0: a store needs the dirty bit")                                            \
    X(NOT_ACCESSED, "A is 0: any access needs the accessed bit")

enum rule {
    RULE_NONE,
#define X(NAME, text) RULE_##NAME,
    RULES(X)
#undef X
};

/* PTEs, in the order in which they were read. */
struct walk {
    unsigned count;
    struct walk_read {
        paddr_t address;
        pte_t pte;
    } reads[MAX_LEVELS];
};

struct lookup {
    struct walk walk;
    enum rule broken;
    unsigned level; /* of the last PTE */
    bool global;
    paddr_t pa; /* if no rule is broken but those of A and D */
};

struct core;

/* Under the context that the engine has, which must not be Bare. */
struct lookup tables_look_up(const struct core *core, vaddr_t va, enum access op);
enum rule tables_check_leaf(const struct mmu_context *context, pte_t pte, enum access op);
/* Whether a walk may read or write the PTE at an address. */
bool tables_may_use(const struct core *core, paddr_t address, enum access op);

const char *rule_text(enum rule rule);

static inline bool is_ad_rule(enum rule rule)
{
    return rule == RULE_NOT_DIRTY || rule == RULE_NOT_ACCESSED;
}

static inline void walk_add(struct walk *walk, paddr_t address, pte_t pte)
{
    if (walk->count < MAX_LEVELS)
        walk->reads[walk->count++] = (struct walk_read){address, pte};
}

/* The walk must have one. */
static inline struct walk_read walk_last(const struct walk *walk)
{
    return walk->reads[walk->count - 1];
}

/* Either may have been shortened by the walk cache. */
static inline bool walks_end_alike(const struct walk *a, const struct walk *b)
{
    return a->count && b->count && walk_last(a).address == walk_last(b).address;
}

/* log2 of the bytes that a PTE of this level covers. */
static inline unsigned level_shift(unsigned level)
{
    return PAGE_SHIFT + INDEX_BITS * level;
}

static inline unsigned table_index(vaddr_t va, unsigned level)
{
    return (unsigned)low_bits(va >> level_shift(level), INDEX_BITS);
}

static inline bool is_leaf(pte_t pte)
{
    return pte & (RISCV_R | RISCV_W | RISCV_X);
}

/* The page, or the next table. */
static inline paddr_t pte_target(pte_t pte)
{
    return low_bits(pte, 54) >> 10 << PAGE_SHIFT;
}

/* Such as "0x200014c7 (V R W A D)". */
struct pte_text {
    char text[40];
};

struct pte_text pte_text(pte_t pte);
/* "load from", "store to" or "fetch from". */
const char *access_phrase(enum access op);
