/* LRU's faults for every number of frames, from one pass over the references.
 *
 * LRU with n frames holds the n most recently used pages. So a reference faults unless its stack
 * distance, the number of different pages used since its own page last was, is below n. */
#pragma once

#include "model/types.h"

struct stack_distances;

struct stack_distances *stack_distances_create(void);
void stack_distances_destroy(struct stack_distances *distances);

/* Takes time in the logarithm of the number of pages. Memory grows only with that number. */
void stack_distances_use(struct stack_distances *distances, page_t page);
/* The pages from `first` up to `end` are gone, and the frames that held them are free. */
void stack_distances_forget(struct stack_distances *distances, page_t first, page_t end);
/* Ends a warm-up: the stack stays, and the counts start again. */
void stack_distances_restart(struct stack_distances *distances);

struct lru_curve {
    uint64_t references, pages;
    uint64_t *faults; /* indexed by frames, from 0 to `pages`; free it */
};

struct lru_curve stack_distances_curve(const struct stack_distances *distances);

static inline uint64_t lru_curve_faults(const struct lru_curve *curve, uint64_t frames)
{
    return curve->faults[min_u64(frames, curve->pages)];
}
