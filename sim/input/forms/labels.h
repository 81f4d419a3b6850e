/* What the name of a column says about it. */
#pragma once

#include "sim/host/words.h"

/* Those that locate a reference come last, the most telling at the end. */
enum label {
    LABEL_NONE,
    LABEL_OTHER,         /* known to be none of ours: a time, a thread, an instruction pointer */
    LABEL_MAYBE_PROCESS, /* a task or a job */
    LABEL_PROCESS,
    LABEL_OP,
    LABEL_IS_WRITE,
    LABEL_IS_READ,
    LABEL_SIZE,
    LABEL_BLOCK, /* of a disk */
    LABEL_PHYSICAL_ADDRESS,
    LABEL_PAGE,
    LABEL_ADDRESS,
};

enum label label_of(struct word name);
/* 16 or 10 for a name such as "address (hex)"; otherwise 0. */
unsigned radix_in_label(struct word name);

static inline bool label_locates(enum label label)
{
    return label >= LABEL_BLOCK;
}
