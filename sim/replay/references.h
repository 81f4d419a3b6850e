/* Making references: an attempt on the MMU, a trap to the OS if it fails, and the shadow check. */
#pragma once

#include "sim/replay/processor.h"

/* Makes up to `most` of the feed's references. Stops early when a timer is due, or at one that
 * traps, which may be left in flight with its process blocked. */
void references_make(struct processor *processor, struct thread *thread, uint64_t most);
/* Sees to a reference that has been counted, and whose first attempt did not simply succeed. */
void reference_follow_up(struct processor *processor, struct thread *thread,
                         struct attempt *attempt, cycles_t began);
/* The OS has served the fault of the reference in flight. */
void reference_restart(struct processor *processor, struct thread *thread);
/* The process has ended with a reference in flight. */
void reference_abandon(struct processor *processor, struct thread *thread);
