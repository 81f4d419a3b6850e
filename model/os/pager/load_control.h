/* The remedies for thrashing. Each estimates the frames that a process needs. When the needs of
 * those in memory exceed the frames, one is swapped out, or with `kill` ended. */
#pragma once

#include "model/types.h"

struct kernel;
struct mapping;
struct process;

/* A process's standing in memory. */
struct residency {
    struct frame_set *set;  /* its own policy, under local replacement; else NULL */
    uint64_t quota;         /* under local replacement */
    uint64_t working_set;   /* pages */
    uint64_t next_sample;   /* in its references; NEVER if it is not sampled */
    uint64_t last_fault;    /* likewise */
    bool lost_working_page; /* since the last balance */

    page_t *swapped; /* what it had in memory when it was swapped out */
    size_t swapped_count, swapped_capacity;
    bool swapping_in;
};

void load_control_add(struct process *process);
void load_control_balance(struct kernel *kernel);

/* The process's size changed. */
void load_control_resized(struct process *process);
/* The process faulted on a page that it lacks. The mapping is NULL on a first touch. */
void load_control_fault(struct process *process, const struct mapping *mapping);
/* A fault on the mapping has been served. */
void load_control_used(struct mapping *mapping);
/* The timer: samples the process's A bits, if it is time. */
void load_control_tick(struct process *process);
