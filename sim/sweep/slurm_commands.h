/* Slurm's own commands. They take the cluster, partition, account, time limit and the like from
 * the SBATCH_ variables in the environment. */
#pragma once

#include "model/base/error.h"
#include "model/types.h"

/* The most tasks that the cluster allows in an array. */
bool slurm_array_limit(size_t *limit, struct error *error);

/* Submits `script` with its arguments, a list that ends in NULL. `tasks` is as in "0,1,5". */
bool slurm_submit(const char *name, const char *tasks, const char *log_pattern,
                  const char *const *script, struct error *error);

/* Of several tasks, the one that comes last here speaks for all. */
enum queue_state {
    QUEUE_EMPTY,
    QUEUE_REQUEUED_AND_HELD, /* after a failure: nothing will happen until somebody acts */
    QUEUE_BLOCKED,           /* held, or asking for what its partition does not give */
    QUEUE_MOVING,
};

struct queue {
    enum queue_state state;
    char task[136]; /* such a task's job number, state and reason */
};

/* How our jobs with this name are getting on. */
bool slurm_look(const char *name, struct queue *queue, struct error *error);
