/* What a change to a real memory map is in ours, whose pages may be larger. */
#pragma once

#include "model/workload.h"
#include "tracer/messages.h"

#define MOST_MAP_CUES 2

/* Returns how many it made. */
size_t map_cues(const struct event_message *event, uint64_t page_size, struct cue *cues);
