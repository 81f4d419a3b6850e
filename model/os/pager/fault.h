/* The page-fault handler. */
#pragma once

#include "model/status.h"

struct process;

/* A fault may block its process several times: for a frame, and for each transfer. Each time the
 * process wakes, the handler starts again from the top and finds those steps done. */
struct fault {
    bool pending;
    vaddr_t va;
    enum access op;
    cycles_t began;
    bool waited_for_read;
    bool in_warmup; /* begun before the counters restarted, so not to be counted */

    struct page *held; /* pinned until the restart, so that no other fault takes it first */
    frame_t *reserved;
    size_t reserved_count, reserved_capacity;
    size_t expected; /* frames whose victims are still being written */
    uint8_t *copy;   /* copy-on-write: the bytes, while a frame is found for them */

    /* For the log. The processor resets these for each reference. */
    enum fault_kind gravest;
    page_t victim;
};

/* True when the access can be made again; false if the process must wait, or has ended. */
bool fault_begin(struct process *process, vaddr_t va, enum access op);
bool fault_continue(struct process *process);

/* What every handler begins and ends with: the first spends --fault-time, and the second counts the
 * fault, after which the reference restarts. */
void fault_enter(struct process *process, vaddr_t va, enum access op);
void fault_leave(struct process *process);

/* Gives up the pins and frames that a pending fault holds. It can still be continued. */
void fault_let_go(struct process *process);
void fault_destroy(struct process *process);
