#include "sim/sweep/slurm.h"

#include "model/base/allocate.h"
#include "sim/host/figures.h"
#include "sim/host/folders.h"
#include "sim/host/system.h"
#include "sim/sweep/notice.h"
#include "sim/sweep/slurm_commands.h"
#include "sim/sweep/workers.h"

#include <errno.h>
#include <glob.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define USUAL_TASKS     100 /* enough for a cluster's share, and few for its scheduler */
#define ATTEMPTS        3
#define LONGEST_WAIT    30 /* seconds between looks at the queue */
#define UNANSWERED_MOST 5  /* looks in a row, before the controller counts as gone */

/* Users' words reach the tasks as arguments, so none of them is ever read by a shell. */
static const char job_script[] =
    "#!/bin/sh\n"
    "# One task of an mmulab sweep. Arguments: mmulab, FINGERPRINT:TASKS, the sweep's own.\n"
    "mmulab=$1 sweep=$2\n"
    "shift 2\n"
    "exec \"$mmulab\" sweep --slurm-task \"$sweep:$SLURM_ARRAY_TASK_ID\" \"$@\"\n";

struct array {
    struct sweep *sweep;
    const struct command_line *line;
    char *folder; /* also the job's name */
    size_t tasks;
};

char *slurm_folder(uint64_t fingerprint)
{
    return format_text("mmulab-sweep-%016" PRIx64, fingerprint);
}

bool slurm_check(struct error *error)
{
    size_t limit;

    return slurm_array_limit(&limit, error);
}

static bool copy_whole(FILE *from, const char *path)
{
    FILE *to = fopen(path, "we");
    char block[1 << 16];

    if (!to)
        return false;
    rewind(from);
    for (size_t size; (size = fread(block, 1, sizeof block, from)) > 0;)
        fwrite(block, 1, size, to);

    bool copied = !ferror(from) && !ferror(to);
    return fclose(to) == 0 && copied;
}

static bool fill_folder(const struct array *array, struct error *error)
{
    char *path = format_text("%s/recording", array->folder), *draft = format_text("%s.new", path);

    mkdir(array->folder, 0777);
    if (!copy_whole(array->sweep->recording, draft) || rename(draft, path) != 0)
        fail(error, "--slurm: %s: %s; start in a folder that you and the nodes can write to", path,
             strerror(errno));
    free(draft);
    free(path);
    return !failed(error) && write_source(array->folder, "task.sh", job_script, error);
}

static void merge(const struct array *array)
{
    char *pattern = format_text("%s/*.journal", array->folder);
    glob_t found;

    if (glob(pattern, 0, NULL, &found) == 0) {
        for (size_t i = 0; i < found.gl_pathc; i++)
            journal_load(array->sweep, found.gl_pathv[i]);
        globfree(&found);
    }
    free(pattern);
}

/* Returns whether waiting still has a point. */
static bool judge_queue(const struct array *array, const struct queue *queue, bool *warned,
                        struct error *error)
{
    bool stuck = queue->state == QUEUE_REQUEUED_AND_HELD || queue->state == QUEUE_BLOCKED;

    if (stuck && array->sweep->done == array->sweep->grid.runs) {
        notice("every run is done, but the job %s; scancel ends it", queue->task);
        return false;
    }
    if (queue->state == QUEUE_REQUEUED_AND_HELD)
        return fail(error,
                    "--slurm: the job %s, and will not run by itself. Free it with scontrol "
                    "release, or end it with scancel.\nThe same command takes the sweep up again.",
                    queue->task);
    if (stuck && !*warned) {
        notice("the job %s; still waiting for it", queue->task);
        *warned = true;
    }
    return queue->state != QUEUE_EMPTY;
}

static bool wait_for_tasks(const struct array *array, struct error *error)
{
    struct sweep_progress progress;
    unsigned unanswered = 0;
    bool warned = false;

    sweep_progress_start(&progress, array->sweep);
    for (;;) {
        struct queue queue = {QUEUE_MOVING, ""};
        struct error cause = {0};

        unanswered = slurm_look(array->folder, &queue, &cause) ? 0 : unanswered + 1;
        if (unanswered == UNANSWERED_MOST)
            fail(error, "%s\nThe same command takes the sweep up again.", cause.message);
        merge(array);
        progress_clear(&progress.line);
        if (failed(error) || !judge_queue(array, &queue, &warned, error))
            return !failed(error);
        sweep_progress_show(&progress, array->sweep);
        sleep((unsigned)min_u64(1 + (uint64_t)progress_seconds(&progress.line) / 20, LONGEST_WAIT));
    }
}

static bool is_finished(const struct array *array, size_t task)
{
    for (size_t run = task; run < array->sweep->grid.runs; run += array->tasks) {
        if (!array->sweep->results[run].done)
            return false;
    }
    return true;
}

/* As in "0-3,7-7". The caller frees it. */
static char *unfinished_tasks(const struct array *array, size_t *count)
{
    char *list = copy_text("");

    *count = 0;
    for (size_t first = 0, end = 0; first < array->tasks; first = ++end) {
        while (end < array->tasks && !is_finished(array, end))
            end++;
        if (end == first)
            continue;

        char *longer = format_text("%s%s%zu-%zu", list, *list ? "," : "", first, end - 1);
        free(list);
        list = longer;
        *count += end - first;
    }
    return list;
}

/* Slurm takes a % anywhere in the log's whole path for a pattern, unless it is doubled. It cannot
 * have both a pattern and a backslash. The caller frees the result. */
static char *log_pattern(const char *folder)
{
    char *path = realpath(folder, NULL), *pattern;

    if (!path || strchr(path, '\\')) {
        free(path);
        return copy_text("/dev/null");
    }

    char *escaped = allocate(2 * strlen(path) + 1, 1), *end = escaped;
    for (const char *at = path; *at; *end++ = *at++) {
        if (*at == '%')
            *end++ = '%';
    }
    pattern = format_text("%s/task-%%a.log", escaped);
    free(escaped);
    free(path);
    return pattern;
}

static bool submit(const struct array *array, bool again, struct error *error)
{
    size_t count, words = (size_t)array->line->argc - 2;
    char *tasks = unfinished_tasks(array, &count), *mmulab = realpath(own_program(), NULL);
    char *script = format_text("%s/task.sh", array->folder);
    char *logs = log_pattern(array->folder);
    char *sweep = format_text("%" PRIx64 ":%zu", array->sweep->fingerprint, array->tasks);
    const char **command = allocate(words + 4, sizeof *command);

    command[0] = script;
    command[1] = mmulab ? mmulab : array->line->argv[0];
    command[2] = sweep;
    memcpy(command + 3, array->line->argv + 2, words * sizeof *command);
    if (slurm_submit(array->folder, tasks, logs, command, error))
        notice("submitted %s as the job %s%s", counted(count, "task").text, array->folder,
               again ? ", for the runs that failed"
                     : "\n        If you stop waiting, the same command collects the results.");
    free(command);
    free(sweep);
    free(logs);
    free(script);
    free(mmulab);
    free(tasks);
    return !failed(error);
}

static bool give_up(const struct array *array, struct error *error)
{
    char line[1024] = "", last[sizeof line] = "";
    size_t task = 0;

    while (is_finished(array, task))
        task++;

    char *path = format_text("%s/task-%zu.log", array->folder, task);
    FILE *log = fopen(path, "re");
    while (log && fgets(line, sizeof line, log))
        snprintf(last, sizeof last, "%.*s", (int)strcspn(line, "\n"), line);

    fail(error, "--slurm: %s of %s runs failed %d times; %s %s%s",
         format_count(array->sweep->grid.runs - array->sweep->done).text,
         format_count(array->sweep->grid.runs).text, ATTEMPTS, path,
         log ? "ends:\n" : "is missing: can the nodes reach this folder?", last);
    if (log)
        fclose(log);
    free(path);
    return false;
}

static bool run_array(const struct array *array, struct error *error)
{
    struct sweep *sweep = array->sweep;
    struct queue queue;

    if (!slurm_look(array->folder, &queue, error))
        return false;
    merge(array);
    notice_resuming(sweep);
    if (queue.state != QUEUE_EMPTY) {
        notice("waiting for the job %s, which is already in the queue", array->folder);
        wait_for_tasks(array, error);
    }
    for (int attempt = 0; sweep->done < sweep->grid.runs && !failed(error); attempt++) {
        if (attempt == ATTEMPTS)
            return give_up(array, error);
        if ((attempt || fill_folder(array, error)) && submit(array, attempt, error))
            wait_for_tasks(array, error);
    }
    return !failed(error);
}

bool slurm_run(struct sweep *sweep, const struct command_line *line, struct error *error)
{
    size_t limit, wanted = sweep->grid.base.jobs ? sweep->grid.base.jobs : USUAL_TASKS;

    if (!slurm_array_limit(&limit, error))
        return false;

    struct array array = {sweep, line, slurm_folder(sweep->fingerprint),
                          min_u64(min_u64(wanted, limit), sweep->grid.runs)};
    run_array(&array, error);
    free(array.folder);
    return !failed(error);
}

static bool open_recording(struct sweep *sweep, const char *folder, uint64_t fingerprint,
                           struct error *error)
{
    char *path = format_text("%s/recording", folder);
    FILE *recording = fopen(path, "re");

    if (recording)
        sweep_use_recording(sweep, recording);
    else
        fail(error, "%s: %s", path, strerror(errno));
    free(path);
    return recording &&
           (sweep->fingerprint == fingerprint ||
            fail(error, "mmulab, a plug-in or an input file is not as it was at the submission"));
}

bool slurm_run_task(struct sweep *sweep, const char *task, struct error *error)
{
    struct share share = {.workers = 1, .must_journal = true};
    struct journal journal = {.file = -1};
    uint64_t fingerprint;

    if (sscanf(task, "%" SCNx64 ":%zu:%zu", &fingerprint, &share.stride, &share.first) != 3 ||
        share.first >= share.stride || share.stride > MAX_RUNS)
        return fail(error, "--slurm-task is for the tasks that --slurm submits");

    char *folder = slurm_folder(fingerprint);
    if (open_recording(sweep, folder, fingerprint, error) &&
        journal_open(&journal, sweep, format_text("%s/task-%zu.journal", folder, share.first),
                     error))
        workers_run(sweep, share, &journal, error);
    journal_close(&journal);
    free(folder);
    return !failed(error);
}
