/* --timeline: the state of the machine against the cycle count. A short run has a row after each
 * reference and before each wait. A long one keeps evenly spaced rows, up to TIMELINE_ROWS. */
#pragma once

#include "model/run.h"

#include <stdio.h>

#define TIMELINE_ROWS 10000

struct timeline;

struct timeline *timeline_attach(const struct run_view *run);
void timeline_destroy(struct timeline *timeline);

/* After the run. The last row holds the final results. */
void timeline_write(struct timeline *timeline, FILE *file);
