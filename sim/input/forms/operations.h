/* The many ways in which traces say read, write and fetch. */
#pragma once

#include "model/base/error.h"
#include "sim/host/words.h"

enum operation {
    OP_READ = ACCESS_LOAD,
    OP_WRITE = ACCESS_STORE,
    OP_FETCH = ACCESS_FETCH,
    OP_MODIFY, /* a read and then a write */
    OP_SKIP,   /* a record that is not a reference, such as a cache flush */
    /* What a trace with several processes may say of one. */
    OP_START,
    OP_SWITCH,
    OP_EXIT,
    OP_UNKNOWN,
};

#define DINERO_CODES "0=r 1=w 2=x 3=skip 4=skip 5=skip"

/* In one list. A user's list may be followed by a tool's. */
#define MAX_OP_CODES 16

/* A trace's own codes, which go before the usual words. The text stays the caller's. */
struct op_codes {
    struct word code[2 * MAX_OP_CODES];
    enum operation meaning[2 * MAX_OP_CODES];
    size_t count;
};

/* From a list such as "0=r,1=w". Earlier codes go before later ones. */
bool add_op_codes(const char *list, struct op_codes *codes, struct error *error);
enum operation operation_of(struct word word, const struct op_codes *codes);
/* R, W, read, write, load or store: the words that nobody uses for anything else. */
bool is_plain_operation(struct word word);
