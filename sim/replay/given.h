/* The state that a scenario gives as its starting point: pages in frames and in the TLB. */
#pragma once

#include "sim/replay/processor.h"

/* Obeys a `resident`. No time passes, nothing is counted, and no observer hears of it. */
void given_place(struct processor *processor, struct thread *thread, const struct command *command);

/* Has each process that is there from the start obey the commands that lead up to its `resident`
 * lines, so that nobody's first fault takes a frame that is spoken for. */
void given_set_up(struct processor *processor);
