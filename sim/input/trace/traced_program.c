/* A real program, run under Valgrind's lackey, whose trace comes down a pipe of its own. */
#include "model/base/allocate.h"
#include "sim/input/file/source.h"
#include "sim/input/trace/input_trace.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

/* The program can see this descriptor too, so it is one that programs do not use. */
#define TRACE_DESCRIPTOR 197
#define LOG_OPTION       "--log-fd=197"

struct traced_program {
    struct input_trace base;
    struct input_trace *log;
    pid_t valgrind;
    char note[80];
};

static bool is_runnable(const char *path)
{
    struct stat status;

    return stat(path, &status) == 0 && S_ISREG(status.st_mode) && access(path, R_OK | X_OK) == 0;
}

/* Valgrind would find out too, but could tell us only by leaving the trace empty. */
static bool can_run(const char *program)
{
    if (strchr(program, '/'))
        return is_runnable(program);

    char *folders = copy_text(getenv("PATH") ? getenv("PATH") : "/bin:/usr/bin");
    bool found = false;

    for (char *rest = folders; rest && !found;) {
        const char *folder = strsep(&rest, ":");
        char *path = format_text("%s/%s", *folder ? folder : ".", program);

        found = is_runnable(path);
        free(path);
    }
    free(folders);
    return found;
}

/* Returns an errno. Standard output is for our results, so the program's goes to standard error. */
static int spawn_valgrind(const char *const *arguments, int log, pid_t *pid)
{
    static const char *const lackey[] = {
        "valgrind",        "--command-line-only=yes",
        "--quiet",         "--tool=lackey",
        "--trace-mem=yes", "--basic-counts=no",
        "--vgdb=no",       "--child-silent-after-fork=yes",
        LOG_OPTION,        "--",
    };
    posix_spawn_file_actions_t actions;
    size_t count = 0;

    while (arguments[count])
        count++;

    const char **command = allocate(COUNT_OF(lackey) + count + 1, sizeof *command);

    memcpy(mempcpy(command, lackey, sizeof lackey), arguments, count * sizeof *command);
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, STDERR_FILENO, STDOUT_FILENO);
    posix_spawn_file_actions_adddup2(&actions, log, TRACE_DESCRIPTOR);

    int problem = posix_spawnp(pid, command[0], &actions, NULL, (char *const *)command, environ);

    posix_spawn_file_actions_destroy(&actions);
    free(command);
    return problem;
}

static struct source *start(const char *const *arguments, bool many_passes, pid_t *pid,
                            struct error *error)
{
    int ends[2];

    if (pipe2(ends, O_CLOEXEC) != 0) {
        fail(error, "%s: cannot trace it: %s", arguments[0], strerror(errno));
        return NULL;
    }

    int problem = spawn_valgrind(arguments, ends[1], pid);

    close(ends[1]);
    if (problem == 0)
        return source_adopt(ends[0], arguments[0], many_passes, error);
    close(ends[0]);
    *pid = 0;
    fail(error,
         "%s: tracing a program needs valgrind, which cannot be run: %s; install it (apt-get "
         "install valgrind)",
         arguments[0], strerror(problem));
    return NULL;
}

static struct reference_stream *open_pass(struct trace *trace, const struct config *config,
                                          struct error *error)
{
    struct trace *log = &CONTAINER_OF(trace, struct traced_program, base.trace)->log->trace;

    return log->open(log, config, error);
}

/* The program is still running if --limit or an error ended the run first. */
static void destroy(struct trace *trace)
{
    struct traced_program *program = CONTAINER_OF(trace, struct traced_program, base.trace);

    if (program->valgrind > 0) {
        kill(program->valgrind, SIGKILL);
        TEMP_FAILURE_RETRY(waitpid(program->valgrind, NULL, 0));
    }
    if (program->log)
        program->log->trace.destroy(&program->log->trace);
    free(program);
}

static struct trace_summary summarize(struct input_trace *trace)
{
    struct traced_program *program = CONTAINER_OF(trace, struct traced_program, base);
    struct trace_summary summary = program->log->summarize(program->log);
    siginfo_t end = {0};

    summary.form = "a program, traced by Valgrind's lackey";
    /* WNOWAIT leaves the process for destroy(), so its number cannot be reused meanwhile. */
    waitid(P_PID, (id_t)program->valgrind, &end, WEXITED | WNOHANG | WNOWAIT);
    if (end.si_pid != 0 && end.si_status != 0) {
        snprintf(program->note, sizeof program->note, "the program %s %d",
                 end.si_code == CLD_EXITED ? "ended with status" : "was ended by signal",
                 end.si_status);
        summary.doubt = program->note;
    }
    return summary;
}

static double progress(const struct input_trace *trace)
{
    (void)trace;
    return -1;
}

struct input_trace *trace_from_program(const char *const *arguments, bool many_passes,
                                       struct error *error)
{
    static const struct trace_options lackey = {.format = "lackey"};

    if (!arguments[0] || !can_run(arguments[0])) {
        if (arguments[0])
            fail(error,
                 "%s: there is no such program, or it cannot be run; give its path, as in ./a.out",
                 arguments[0]);
        fail(error, "-- needs a program to trace, as in: mmulab run -- ls /");
        return NULL;
    }

    struct traced_program *program = allocate(1, sizeof *program);
    struct source *source = start(arguments, many_passes, &program->valgrind, error);
    struct error cause = {0};

    program->base =
        (struct input_trace){{.name = arguments[0], .open = open_pass, .destroy = destroy},
                             basename(arguments[0]),
                             summarize,
                             progress,
                             NULL};
    program->log = source ? trace_from_source(source, &lackey, &cause) : NULL;
    if (program->log)
        return &program->base;
    fail(error,
         "%s: Valgrind gave no trace of it; see whether it runs under valgrind --tool=lackey",
         arguments[0]);
    destroy(&program->base.trace);
    return NULL;
}
