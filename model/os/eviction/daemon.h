/* Keeping frames free ahead of need. The pool is topped up by each fault, behind its own read.
 * The page daemon works in bursts, from one watermark to the other. */
#pragma once

#include "model/base/timers.h"

struct kernel;
struct process;

struct daemon {
    struct timer alarm;
    bool awake;
    bool stuck; /* it found nothing to evict, and nothing has changed since */
};

void daemon_init(struct kernel *kernel);
/* Whether there is a pool or a daemon at all. */
bool daemon_keeps_frames_free(const struct kernel *kernel);

/* The process has taken frames. Evicts in the background whatever the pool or its quota now asks
 * for, and wakes the daemon if it is time. */
void daemon_frames_taken(struct process *process);
/* No frame is free. True if waiting will bring one; the daemon is woken if that takes it. */
bool daemon_will_free_frames(struct kernel *kernel);
void daemon_disk_finished(struct kernel *kernel);
