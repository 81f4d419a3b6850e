/* The values that a list or a range stands for:
 *
 *     8,16,32    1..64    8..64+8    4K..1Mx4    fifo,aging:bits=2..8:tick=100,1000
 */
#pragma once

#include "model/types.h"
#include "sim/options/option_table.h"

#define MAX_RUNS 1000000U

/* A zeroed one is empty. */
struct values {
    char **texts;
    size_t count, capacity;
};

/* Adds the values in order. It does not check them, but refuses more than MAX_RUNS. */
bool values_expand(struct values *values, enum option_id option, const char *text,
                   struct error *error);
/* Takes over the text. */
void values_add(struct values *values, char *text);
void values_free(struct values *values);
