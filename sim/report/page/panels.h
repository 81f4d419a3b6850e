/* A step as the player's script takes it: every number already written out, since JavaScript has no
 * 64-bit ones. page/player/recording.js gives the type of each part. */
#pragma once

#include "sim/report/page/pool.h"
#include "sim/report/story/step.h"

/* What never changes. `last` is any step of the run. */
json_t *machine_json(const struct geometry *geometry, const struct step *last,
                     bool several_processes);

/* An object of texts and of numbers in the pool. It may leave out what is as in `before`, which is
 * NULL for the first step. */
json_t *step_json(struct pool *pool, const struct geometry *geometry, const struct step *step,
                  const struct step *before);
