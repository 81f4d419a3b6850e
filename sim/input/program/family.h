/* Follows a program's processes through the tracer's events, and turns those into cues. */
#pragma once

#include "model/base/map.h"
#include "sim/input/program/valgrind.h"
#include "tracer/messages.h"

struct family {
    uint64_t page_size;
    struct map by_pid;      /* the living, and those whose signal is not yet known */
    struct member *members; /* all, the latest first */
    uint64_t numbered, current;
    size_t borrowers;
    size_t left_running; /* after family_ends */

    struct cue *cues; /* waiting to be handed over */
    size_t cue_count, cues_taken, cue_capacity;
};

/* The next accesses are this process's. False if they are to be passed over. */
bool family_accesses(struct family *family, uint32_t pid);
void family_event(struct family *family, const struct event_message *event);
/* The first process has exited, or a signal has ended it. */
void family_ends(struct family *family, int signal);

/* The next cue that those three have made, or NULL. */
const struct cue *family_next_cue(struct family *family);
void family_destroy(struct family *family);
