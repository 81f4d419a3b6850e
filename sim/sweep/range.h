/* FIRST..LAST, FIRST..LAST+STEP or FIRST..LASTxFACTOR, of counts, sizes, times or fractions. */
#pragma once

#include "sim/host/units.h"

enum quantity { QUANTITY_COUNT, QUANTITY_SIZE, QUANTITY_TIME, QUANTITY_FRACTION };

struct range {
    enum quantity quantity;
    uint64_t first, last, step;
    bool multiplies;
};

/* What the option leaves open: whether 4K is a size, and whether the step defaults to x2. */
struct range_hints {
    bool sizes, doubles;
};

/* Returns NULL or else what is wrong, worded to follow the text. */
const char *range_parse(const char *text, struct range_hints hints, struct range *range);

/* How many values there are after the first. */
uint64_t range_steps(const struct range *range);
struct unit_text range_value(const struct range *range, uint64_t steps);
