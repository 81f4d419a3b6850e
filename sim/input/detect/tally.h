/* What a column of a sample holds, and what that says about how to read its numbers. */
#pragma once

#include "model/base/map.h"
#include "sim/input/forms/trace_layout.h"

struct tally {
    unsigned numbers, characters;
    unsigned marked, lettered; /* hexadecimal for sure: with 0x, or with a to f */
    unsigned padded;           /* digits only, with a leading zero */
    unsigned spreadsheet;
    unsigned short_words;    /* of one or two letters, as an operation's code may be */
    unsigned falls;          /* numbers lower than the one before: a clock or a counter has none */
    unsigned ops, plain_ops; /* any operation; R, W, read or write */
    unsigned digit_codes, truths; /* 0, 1 or 2; a yes or a no */
    uint64_t latest, highest;
    /* Of the numbers that could be either: how aligned they are in each radix, and which occur. */
    unsigned hex_zero_bits, decimal_zero_bits;
    struct map values;
    struct map kinds; /* each different word or number */
};

void tally_add(struct tally *tally, struct word word, const struct op_codes *codes);
void tally_clear(struct tally *tally);

/* What stands beside the numbers. */
enum company { ALONE, WITH_OPS, WITH_DINERO_CODES };

/* Sets the layout's unit and radix where they are still unknown, with any doubts. */
void decide_numbers(const struct tally *tally, enum company company, struct layout *layout);
