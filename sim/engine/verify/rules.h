/* The rules by which a design is judged. None speaks of cycles or of victims. */
#pragma once

#include "model/types.h"

/* X(name, the rule) */
#define RULES(X)                                                                                   \
    X(BARE, "in Bare the answer is the address itself, or an access fault if it is too wide")      \
    X(RANGE, "an address that the mode does not have is a page fault, with no walk")               \
    X(LIMIT, "an address below the limit is added to the base, and the sum must fit in 32 bits")   \
    X(WALK, "a walk reads only the PTEs on the way from the root to its address")                  \
    X(POINTER, "a well-formed pointer is followed to the next table")                              \
    X(INVALID, "a PTE that is not valid, or has W without R, is a page fault")                     \
    X(RESERVED, "a PTE with a reserved bit set is a page fault")                                   \
    X(LAST_LEVEL, "a pointer in the last table is a page fault")                                   \
    X(ALIGNMENT, "a superpage that is not aligned to its size is a page fault")                    \
    X(PRIVILEGE, "a user needs U; the supervisor may use a U page only with SUM, and never fetch") \
    X(PERMISSION, "a load needs R, or X with MXR; a store needs W; a fetch needs X")               \
    X(GRANT, "an access that its leaf allows is granted")                                          \
    X(ADDRESS, "the physical address is the leaf's frame plus the offset in its page")             \
    X(NO_UPDATE, "with update_ad_i low, a missing A, or D on a store, is a page fault")            \
    X(UPDATE, "A, and D for a store, are set in the table before the PTE is used")                 \
    X(WRITE, "a write expects the PTE that was read, and adds only a missing A, or D for a store") \
    X(RETRY, "a PTE that changed before it could be written is read again")                        \
    X(REFUSAL, "an access that memory refuses ends in an access fault")                            \
    X(ENTRY, "an answer without a walk comes from an entry for that very page")                    \
    X(ASID, "an entry that is not global serves only its own ASID")                                \
    X(FENCE, "nothing that a fence has covered is used again")                                     \
    X(FAULT_FENCE, "in x86-32 a page fault acts as a fence by its address")                        \
    X(RESET, "nothing from before a reset is used again")                                          \
    X(REFILL, "an entry that the OS writes answers for its page, in place of the old one")         \
    X(REGISTER, "a register holds what was written to it, with the A and D that accesses set")     \
    X(TRAP, "an answer gives the request's address, and the cause of its outcome and its kind")    \
    X(STORE, "a store that is granted writes its byte to memory once, and nothing else writes")    \
    X(LOAD, "a load or a fetch gives the byte that memory holds")                                  \
    X(HOLD, "a valid and its payload hold until they are taken")                                   \
    X(ONE_ACCESS, "one access is in flight at a time, between a request and its answer")           \
    X(ONE_REQUEST, "each request has one answer, and nothing else is accepted until it is taken")  \
    X(COMMAND_FIRST, "a command goes ahead of a request that is waiting")                          \
    X(PROGRESS, "every request is answered, and a valid rises without waiting for ready")          \
    X(SIMULATION, "the simulation goes on")                                                        \
    X(CASE, "a vector or a directed case gives the result that is written down for it")

#define RULE_NAME(name, text) RULE_##name,
enum rule { RULE_NONE, RULES(RULE_NAME) };

const char *rule_in_words(enum rule rule);

struct sentence {
    char text[400];
};

struct sentence say(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* Zeroed until a rule is broken. */
struct ruling {
    enum rule broken;
    struct sentence expected, actual;
};

/* Keeps only the first ruling, and returns false. */
bool convict(struct ruling *ruling, enum rule rule, struct sentence expected,
             struct sentence actual);
