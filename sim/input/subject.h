/* What a workload is, for titles. */
#pragma once

#include "model/workload.h"

/* "gcc.trace", "fork.scn", "a.trace, b.trace and 3 more". The caller frees it. */
char *workload_subject(const struct workload *workload);

/* The trace, if the workload is one process that only replays it; else NULL. */
struct trace *workload_plain_trace(const struct workload *workload);
