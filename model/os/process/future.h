/* The references that a process has yet to make, for a policy that reads ahead. */
#pragma once

#include "model/base/map.h"
#include "model/workload.h"

struct future {
    struct reference *references;
    size_t count, capacity;
    size_t position; /* how many have begun */
    /* If it shares a trace with other processes: the place of each reference in that; else NULL. */
    uint64_t *places;
    size_t places_capacity;

    uint64_t origin;
    unsigned page_shift;
    struct reference **same_page; /* for each reference, the next one to its page, or NULL */
    struct map next;              /* page to the next reference to it */
};

void future_append(struct future *future, const struct reference *references, size_t count);
/* The same, for references that have `place` others before them in a shared trace. */
void future_append_at(struct future *future, const struct reference *references, size_t count,
                      uint64_t place);
/* After the last append. `origin` is how many references the machine has made. */
void future_index(struct future *future, unsigned page_shift, uint64_t origin);
void future_destroy(struct future *future);

static inline bool future_remains(const struct future *future)
{
    return future->position < future->count;
}

/* The next reference begins. */
void future_advance(struct future *future);
/* The number of the next reference to the page, counting on from `origin`; or NEVER. */
uint64_t future_next_use(const struct future *future, page_t page);
