/* One pass over the tracer's messages, as references and cues. */
#pragma once

#include "sim/input/program/message_log.h"

/* A pass that reaches the end sets `left_running`: the processes that outlived the program. */
struct reference_stream *message_stream_open(struct message_log *log, const struct mmu_config *mmu,
                                             size_t *left_running, struct error *error);
