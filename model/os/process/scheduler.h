/* Who runs: the highest priority that is ready, round robin among equals. */
#pragma once

#include "model/os/process/process.h"

struct scheduler {
    struct process *running;
    struct process *on_mmu; /* the last to have been activated */
    struct wait_queue ready;
    unsigned ready_count, suspended_count;
    unsigned sleeping_count; /* in `io` or `wait`, or waiting for a turn */
    struct timer quantum;
    bool quantum_over;
    cycles_t accounted;  /* processor time up to here is in the processes' results */
    bool balance_wanted; /* something happened that may change who should be in memory */
    uint64_t turns;
};

void scheduler_init(struct kernel *kernel);

/* Fires what is due, and lets time pass until a process can run. Returns it with the MMU pointed
 * at it, or NULL when none remains or the run has failed. */
struct process *scheduler_next(struct kernel *kernel);
void scheduler_account(struct kernel *kernel);

/* A new process is ready but suspended, until the memory manager admits it. */
void scheduler_add(struct process *process);
void scheduler_remove(struct process *process);

/* The queue may be NULL if the waker knows the process. */
void scheduler_block(struct process *process, enum process_state state, struct wait_queue *queue);
void scheduler_wake(struct process *process);

static inline void scheduler_wake_all(struct wait_queue *queue)
{
    while (!TAILQ_EMPTY(queue))
        scheduler_wake(TAILQ_FIRST(queue));
}

void scheduler_suspend(struct process *process);
void scheduler_admit(struct process *process);
