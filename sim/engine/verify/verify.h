/* Judges one configuration of a design: by Spike's vectors, the directed cases and random traffic.
 */
#pragma once

#include "sim/engine/engine.h"
#include "sim/engine/verify/player.h"

struct verification {
    struct mmu_config mmu;
    const struct engine_options *engine;
    uint64_t seed, cycles;   /* of the random traffic */
    const char *const *only; /* if there are any, a check must have one of these in its name */
    size_t only_count;
    bool internals;       /* as a waveform needs it: quick to compile, but slow to run */
    bool quiet;           /* about the compiler's warnings */
    const char *coverage; /* how the names of the files of line counts begin, or NULL */

    /* The results. A check is the vectors, a directed case or the random traffic. */
    unsigned passed, failed;
    struct tally tally;
    struct error error; /* it could not be judged */

    /* The first failure */
    const char *check;
    struct ruling ruling;
    struct script script;
};

/* The name of each check there is, in turn. NULL after the last. */
const char *check_name(size_t index);

/* Any number may run at once, on different threads. */
void verify(struct verification *verification);
void verification_clear(struct verification *verification);

/* After a failure: makes its script as short as it can. */
void verification_shrink(struct verification *verification);
/* Plays that script again, to tell its story and, unless `wave` is NULL, to write its waveform. */
bool verification_retell(struct verification *verification, FILE *story, const char *wave,
                         struct error *error);
