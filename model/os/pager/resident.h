/* A scenario's `resident`: a page that is given in a frame, as in an exam question. */
#pragma once

#include "model/workload.h"

struct kernel;
struct process;

/* Returns the page's PTE; or 0, with the run failed, if the page cannot be there. The caller sees
 * to it that this costs nothing. */
pte_t resident_place(struct process *process, const struct command *command);

/* The order in which a clock's hand meets the frames: the given ones as they are written, and then
 * the rest. Sets view->first and view->ring, which the caller frees, if any frame is given. */
void resident_order_frames(const struct kernel *kernel, struct frames *view);
