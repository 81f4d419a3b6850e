/* A stretch of references that nobody watches. This is where a long run spends its time. */
#pragma once

#include "sim/replay/processor.h"

/* Makes the feed's references up to `end`. Stops early when a timer is due, or after one that does
 * not simply succeed. */
void stretch_make(struct processor *processor, struct thread *thread, const struct reference *end);
