#include "model/os/process/turns.h"

#include "model/base/allocate.h"
#include "model/os/base/kernel.h"

#include <stdlib.h>

static int compare(uint64_t a, uint64_t b)
{
    return (a > b) - (a < b);
}

static int most_deserving_first(const void *left, const void *right)
{
    const struct process *a = *(struct process *const *)left, *b = *(struct process *const *)right;

    if (a->state != b->state)
        return a->state == PROCESS_READY ? -1 : 1;
    return a->priority != b->priority ? compare(b->priority, a->priority)
                                      : compare(a->turn, b->turn);
}

struct process **turns_waiting(struct kernel *kernel, size_t *count)
{
    struct process **found = allocate(kernel->scheduler.suspended_count, sizeof(struct process *));
    struct process *process;

    *count = 0;
    TAILQ_FOREACH (process, &kernel->processes.live, live_link) {
        bool is_new = process->state == PROCESS_FOR_TURN && !process->was_admitted;

        if (process->suspended && (process->state == PROCESS_READY || is_new))
            found[(*count)++] = process;
    }
    qsort(found, *count, sizeof(struct process *), most_deserving_first);
    return found;
}

/* However short the slice, paging alone cannot use it up, or nobody would ever get anywhere. */
static bool has_had_its_slice(const struct process *process)
{
    const struct config *config = process->kernel->config;
    picoseconds_t slice = config->processes.load.slice;

    return process->ran_in_turn &&
           process->cpu_in_turn >=
               max_u64(config_cycles(config, slice ? slice : config->processes.quantum), 1);
}

static bool makes_way(const struct process *process, const struct process *newcomer)
{
    bool round_robin = process->kernel->config->processes.load.kind == LOAD_SWAP;

    if (newcomer->state == PROCESS_FOR_TURN)
        return false;
    if (process_waits_for_others(process))
        return true;
    if (process->priority != newcomer->priority)
        return process->priority < newcomer->priority;
    return round_robin && (process->state == PROCESS_IN_IO || has_had_its_slice(process));
}

/* One that only waits for others goes first, then the lowest priority. Among equals, round robin
 * lets the longest in memory go; the other kinds of control keep it, so that it gets to finish. */
static int first_to_go_first(const void *left, const void *right)
{
    const struct process *a = *(struct process *const *)left, *b = *(struct process *const *)right;
    int waits = process_waits_for_others(b) - process_waits_for_others(a);

    if (waits)
        return waits;
    if (a->priority != b->priority)
        return compare(a->priority, b->priority);
    if (a->kernel->config->processes.load.kind != LOAD_SWAP)
        return compare(b->turn, a->turn);

    int done = has_had_its_slice(b) - has_had_its_slice(a);

    return done                   ? done
           : has_had_its_slice(a) ? compare(a->turn, b->turn)
                                  : compare(b->turn, a->turn);
}

struct process **turns_leaving(struct kernel *kernel, const struct process *newcomer, size_t *count)
{
    struct process **found = allocate(kernel->processes.live_count, sizeof(struct process *));
    struct process *process;

    *count = 0;
    TAILQ_FOREACH (process, &kernel->processes.live, live_link) {
        if (!process->suspended && !process->buffer_pinned &&
            (!newcomer || makes_way(process, newcomer)))
            found[(*count)++] = process;
    }
    qsort(found, *count, sizeof(struct process *), first_to_go_first);
    return found;
}
