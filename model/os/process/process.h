/* Processes: their birth, their family and their end. */
#pragma once

#include "model/base/timers.h"
#include "model/os/base/region.h"
#include "model/os/contiguous/partition.h"
#include "model/os/memory/space.h"
#include "model/os/pager/fault.h"
#include "model/os/pager/load_control.h"
#include "model/os/process/future.h"
#include "model/os/process/wait_queue.h"

enum process_state {
    PROCESS_READY,
    PROCESS_RUNNING,
    PROCESS_PAGING,       /* waits for a page, a frame or its own swapping */
    PROCESS_IN_IO,        /* waits for its `io` */
    PROCESS_FOR_CHILDREN, /* waits in `wait` */
    PROCESS_FOR_TURN,     /* shares a trace with others, and the next reference is not its own */
    PROCESS_ENDED,
};

struct process {
    struct kernel *kernel;
    struct process_result result;
    const struct program *program;
    unsigned line; /* of the command that it is at */
    unsigned priority;
    uint64_t size;       /* bytes, from size=; 0 if not given */
    uint64_t references; /* begun, the warm-up included */
    struct process *parent;
    unsigned children; /* living */
    TAILQ_ENTRY(process) live_link;

    enum process_state state;
    bool suspended; /* out of memory's way: it does not run, even if ready */
    bool was_admitted;
    uint64_t turn;        /* orders the latest suspensions and admissions */
    cycles_t cpu_in_turn; /* since it was admitted */
    bool ran_in_turn;     /* it got past its paging, to its program */
    struct wait_queue *queue;
    TAILQ_ENTRY(process) queue_link;
    struct timer io_done;
    bool buffer_pinned;

    struct regions regions;
    struct future future;

    /* Paging */
    struct space space;
    struct fault fault;
    struct residency residency;

    /* Contiguous allocation */
    struct partition partition;
};

struct process_table {
    struct process **all; /* by pid - 1 */
    size_t count, capacity;
    TAILQ_HEAD(, process) live;
    unsigned live_count;

    const struct program **arrivals; /* in order of time */
    size_t arrival_count, arrived;
    struct timer next_arrival;
    unsigned more_to_come; /* traces that may yet start a process */

    char **names; /* every one ever given, since observers keep them */
    size_t name_count, name_capacity;
};

/* It cannot go on until other processes have, so it must never keep them out of memory. */
static inline bool process_waits_for_others(const struct process *process)
{
    return process->state == PROCESS_FOR_CHILDREN || process->state == PROCESS_FOR_TURN;
}

/* Blocked for a reason that has nothing to do with memory. */
static inline bool process_is_sleeping(const struct process *process)
{
    return process->state == PROCESS_IN_IO || process_waits_for_others(process);
}

bool processes_init(struct kernel *kernel);
void processes_destroy(struct kernel *kernel);
void processes_restart_counters(struct kernel *kernel);
/* Whether any process lives or is yet to arrive. */
bool processes_remain(const struct kernel *kernel);
bool processes_have_room(const struct kernel *kernel);

/* There must be room. */
struct process *process_start(struct kernel *kernel, const struct program *program);
/* A number is added to the name if another process has it. */
void process_rename(struct process *process, const char *name);
/* Returns the child. At the process limit, fails the run and returns NULL. */
struct process *process_fork(struct process *parent, const struct program *program);
void process_exec(struct process *process, const struct program *program);
void process_wait_for_children(struct process *process);
/* Blocks the process for a time. Its buffer, if it pinned one, is unpinned at the end. */
void process_start_io(struct process *process, picoseconds_t time);

/* These end a process in any state. `reason` goes in the report, and so does `why`, after the
 * place. */
void process_end(struct process *process, enum process_end how, const char *reason);
void process_exit(struct process *process);
void process_kill(struct process *process, const char *why);
void process_reject_access(struct process *process, enum process_end how, vaddr_t va,
                           enum access op, const char *why);
