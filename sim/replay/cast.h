/* The processes of one trace that has cues. They take turns exactly as the trace says: only the one
 * that makes its next reference can run, and the others wait even while that one is on the disk. */
#pragma once

#include "sim/replay/processor.h"

/* The thread's program has come to the trace, and the thread plays its first process. */
void cast_open(struct processor *processor, struct thread *thread, struct trace *trace);
/* When the running member's feed is empty: obeys cues until a member has references to make. */
void cast_go_on(struct cast *cast);
/* Call when any member has ended, for whatever reason. */
void cast_member_ended(struct cast *cast);
/* When the run is over. */
void casts_close(struct processor *processor);
void casts_destroy(struct processor *processor);
