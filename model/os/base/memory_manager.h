/* What the scheduler and the processor ask of memory management. Paging answers in one way, and
 * contiguous allocation in another. A function that returns false has blocked the process or
 * ended it; a blocked one calls again when it wakes. */
#pragma once

#include "model/observer.h"
#include "model/workload.h"

struct kernel;
struct process;
struct region;

struct memory_manager {
    uint64_t (*ram_size)(const struct config *config, const struct workload *workload);
    bool (*start)(struct kernel *kernel);
    /* Once no process is left: returns how many frames, tables and partitions are still held. */
    uint64_t (*stop)(struct kernel *kernel);
    void (*destroy)(struct kernel *kernel);

    /* Gives a new process empty memory, or with a parent a copy of the parent's. */
    void (*create)(struct process *process, struct process *parent);
    void (*exec)(struct process *process);
    void (*release)(struct process *process);
    /* A trace is about to be replayed, and may touch any address. */
    void (*open_to_trace)(struct process *process);

    /* Decides which processes are in memory. */
    void (*balance)(struct kernel *kernel);
    /* Nothing can run and nothing is due. Must end a process. */
    void (*break_deadlock)(struct kernel *kernel);
    /* Finishes whatever the process waited for. */
    bool (*prepare)(struct process *process);
    /* Points the MMU at the process. */
    void (*activate)(struct process *process);
    /* An attempt failed. True if it can be made again at once. */
    bool (*trap)(struct process *process, const struct attempt *attempt);

    /* Keeps an I/O buffer where it is. */
    bool (*pin)(struct process *process, vaddr_t address, uint64_t size);
    void (*unpin)(struct process *process);

    /* The OS looks in between references: after at most this many more. */
    uint64_t (*references_until_tick)(const struct process *process);
    void (*tick)(struct process *process);

    void (*describe_region)(struct process *process, const struct region *region,
                            struct region_status *status);
    void (*describe_memory)(struct kernel *kernel, struct memory_status *status);
    uint64_t (*free_frames)(const struct kernel *kernel);
};
