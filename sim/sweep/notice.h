/* How far a sweep has come, on standard error. Its results are printed elsewhere. */
#pragma once

#include "sim/host/progress.h"
#include "sim/sweep/sweep.h"

/* Says nothing unless some runs are already done. */
void notice_resuming(const struct sweep *sweep);
void notice_cannot_resume(const struct error *cause);

struct sweep_progress {
    struct progress line;
    size_t done_at_start;
};

void sweep_progress_start(struct sweep_progress *progress, const struct sweep *sweep);
void sweep_progress_show(struct sweep_progress *progress, const struct sweep *sweep);
