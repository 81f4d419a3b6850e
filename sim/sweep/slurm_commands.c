#include "sim/sweep/slurm_commands.h"

#include "model/base/allocate.h"
#include "sim/host/tool.h"
#include "sim/host/words.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define USUAL_ARRAY_LIMIT 1001

/* Warnings and the names of clusters come mixed with the list of jobs, and do not start so. */
#define JOB_LINE "mmulab-job="

/* From squeue(1). Any other state, such as SUSPENDED or REQUEUED, may yet lead to a result. */
#define ENDED_STATES                                                                               \
    "BOOT_FAIL CANCELLED COMPLETED DEADLINE FAILED NODE_FAIL OUT_OF_MEMORY PREEMPTED REVOKED "     \
    "TIMEOUT"
#define HELD_STATES "REQUEUE_HOLD RESV_DEL_HOLD SPECIAL_EXIT"

/* The clusters that sbatch may choose among, or NULL for the local one. */
static const char *clusters(void)
{
    const char *names = getenv("SBATCH_CLUSTERS");

    if (!names || !*names)
        names = getenv("SLURM_CLUSTERS");
    return names && *names ? names : NULL;
}

/* Every SQUEUE_ variable filters or reshapes the list of jobs. */
static void forget_variables(const char *prefix)
{
    for (char **entry = environ; *entry;) {
        if (strncmp(*entry, prefix, strlen(prefix)) != 0 || !strchr(*entry, '=')) {
            entry++;
            continue;
        }

        char *name = format_text("%.*s", (int)strcspn(*entry, "="), *entry);

        unsetenv(name);
        free(name);
        entry = environ;
    }
}

static size_t length_of(const char *const *words)
{
    size_t count = 0;

    while (words && words[count])
        count++;
    return count;
}

/* What the command printed, which the caller frees; NULL if it failed. `on` and `more` may be
 * NULL. */
static char *ask(const char *on, const char *const *start, const char *const *more,
                 struct error *error)
{
    const char **command = allocate(length_of(start) + length_of(more) + 3, sizeof *command);
    const char **end = command;
    char *output;

    *end++ = *start++;
    if (on) {
        *end++ = "--clusters";
        *end++ = on;
    }
    while (*start)
        *end++ = *start++;
    while (more && *more)
        *end++ = *more++;
    if (!tool_run(".", command, &output)) {
        for (size_t length = strlen(output); length && output[length - 1] == '\n';)
            output[--length] = '\0';
        fail(error, "--slurm: %s failed: %s", command[0], output);
        free(output);
        output = NULL;
    }
    free(command);
    return output;
}

static size_t setting(const char *config, const char *name, size_t otherwise)
{
    const char *at = strstr(config, name);

    if (!at)
        return otherwise;
    at += strlen(name);
    return strtoul(at + strspn(at, " ="), NULL, 10);
}

/* scontrol can ask only one cluster, by name. */
static size_t array_limit_of(const char *cluster, struct error *error)
{
    if (cluster && strcmp(cluster, "all") == 0)
        return USUAL_ARRAY_LIMIT;

    char *config =
        ask(cluster, (const char *const[]){"scontrol", "show", "config", NULL}, NULL, error);
    size_t limit = config ? min_u64(setting(config, "MaxArraySize", USUAL_ARRAY_LIMIT),
                                    setting(config, "max_array_tasks", SIZE_MAX))
                          : 0;

    free(config);
    return limit;
}

bool slurm_array_limit(size_t *limit, struct error *error)
{
    const char *all = clusters();
    char *names = all ? copy_text(all) : NULL, *rest = names;

    *limit = SIZE_MAX;
    do
        *limit = min_u64(*limit, array_limit_of(strsep(&rest, ","), error));
    while (rest && *limit);
    free(names);
    return *limit || fail(error, "--slurm: this cluster allows no job arrays (MaxArraySize is 0)");
}

bool slurm_submit(const char *name, const char *tasks, const char *log_pattern,
                  const char *const *script, struct error *error)
{
    /* It would make a task's failure that of sbatch, and no option turns it off. */
    unsetenv("SBATCH_WAIT");
    free(ask(clusters(),
             (const char *const[]){"sbatch", "--job-name", name, "--array", tasks, "--output",
                                   log_pattern, "--error", log_pattern, "--open-mode", "append",
                                   NULL},
             script, error));
    return !failed(error);
}

static enum queue_state state_of(const char *state, const char *reason)
{
    if (word_is_in(word_of(state), ENDED_STATES))
        return QUEUE_EMPTY;
    if (word_is_in(word_of(state), HELD_STATES) ||
        (strcasestr(reason, "requeue") && strcasestr(reason, "held")) ||
        strcmp(reason, "JobHoldMaxRequeue") == 0)
        return QUEUE_REQUEUED_AND_HELD;
    if (strstr(reason, "JobHeld") == reason || strstr(reason, "Partition") == reason)
        return QUEUE_BLOCKED;
    return QUEUE_MOVING;
}

bool slurm_look(const char *name, struct queue *queue, struct error *error)
{
    static const char format[] = JOB_LINE "%F %T %r";

    forget_variables("SQUEUE_");

    char *jobs = ask(clusters(),
                     (const char *const[]){"squeue", "--me", "--all", "--noheader", "--states",
                                           "all", "--name", name, "--format", format, NULL},
                     NULL, error);

    if (!jobs)
        return false;
    *queue = (struct queue){QUEUE_EMPTY, ""};
    for (const char *line = jobs; (line = strstr(line, JOB_LINE)); line++) {
        char id[32] = "", state[32] = "", reason[60] = "";

        sscanf(line, JOB_LINE "%31[^ \n]%*[ ]%31[^ \n]%*[ ]%59[^\n]", id, state, reason);
        if (state_of(state, reason) > queue->state) {
            queue->state = state_of(state, reason);
            snprintf(queue->task, sizeof queue->task, "%s is %s (%s)", id, state, reason);
        }
    }
    free(jobs);
    return true;
}
