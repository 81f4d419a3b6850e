#include "sim/host/parallel.h"

#include "model/base/allocate.h"
#include "model/types.h"
#include "sim/host/system.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>

struct jobs {
    void (*job)(void *context, size_t index);
    void *context;
    size_t count;
    atomic_size_t next;
};

static void *work(void *argument)
{
    struct jobs *jobs = argument;

    for (size_t index; (index = jobs->next++) < jobs->count;)
        jobs->job(jobs->context, index);
    return NULL;
}

/* The caller's thread works too, so a helper that cannot be started only costs time. */
void parallel_for(size_t count, size_t threads, void (*job)(void *context, size_t index),
                  void *context)
{
    struct jobs jobs = {job, context, count, 0};
    size_t wanted = min_u64(count, threads ? threads : usable_cores()), started = 0;
    pthread_t *helpers = allocate(wanted + 1, sizeof *helpers);

    while (started + 1 < wanted && pthread_create(&helpers[started], NULL, work, &jobs) == 0)
        started++;
    work(&jobs);
    while (started)
        pthread_join(helpers[--started], NULL);
    free(helpers);
}
