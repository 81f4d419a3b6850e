#include "tests/support/support.h"

#include "model/base/allocate.h"

#include <criterion/criterion.h>
#include <fcntl.h>
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

enum { SECONDS_UNTIL_HUNG = 600, CPU_SECONDS_UNTIL_HUNG = 200, MAX_WORDS = 256 };

struct child {
    struct run run;
    int out, err;
};

static void become(const struct launch *launch, const char *program, const int streams[3])
{
    const char *words[MAX_WORDS + 2] = {program};
    sigset_t none;

    for (int i = 0; i < MAX_WORDS && launch->arguments[i]; i++)
        words[i + 1] = launch->arguments[i];
    for (int i = 0; launch->environment && launch->environment[i]; i++)
        putenv((char *)launch->environment[i]);
    for (int i = 0; i < 3; i++)
        dup2(streams[i], i);

    /* The runner's own settings must not reach the program, nor a Criterion binary started by it.
     */
    unsetenv("BXFI_MAP");
    sigemptyset(&none);
    sigprocmask(SIG_SETMASK, &none, NULL);
    signal(SIGPIPE, SIG_DFL);
    signal(SIGINT, SIG_DFL);
    alarm(SECONDS_UNTIL_HUNG);
    setrlimit(RLIMIT_CPU, &(struct rlimit){CPU_SECONDS_UNTIL_HUNG, CPU_SECONDS_UNTIL_HUNG});
    if (!launch->directory || chdir(launch->directory) == 0)
        execvp(program, (char *const *)words);
    perror(program);
    _exit(127);
}

/* The program may stop reading early, which is its own business. */
static void feed(int pipe_end, const char *text)
{
    signal(SIGPIPE, SIG_IGN);
    for (size_t left = strlen(text); left;) {
        ssize_t written = write(pipe_end, text, left);
        if (written < 0)
            break;
        text += written;
        left -= written;
    }
    close(pipe_end);
}

struct run *run_start(struct launch launch)
{
    struct child *child = keep(allocate(1, sizeof *child));
    const char *program = launch.program ? launch.program : getenv("MMULAB");
    int input[2];

    cr_assert(program, "MMULAB does not name the binary; use make test");
    if (launch.input)
        cr_assert(pipe2(input, O_CLOEXEC) == 0);
    else
        input[0] = open(launch.input_file ? launch.input_file : "/dev/null", O_RDONLY | O_CLOEXEC);
    child->out = memfd_create("stdout", MFD_CLOEXEC);
    child->err = memfd_create("stderr", MFD_CLOEXEC);
    cr_assert(input[0] >= 0 && child->out >= 0 && child->err >= 0);

    child->run.command = program;
    for (const char *const *word = launch.arguments; *word; word++)
        child->run.command = text_of("%s %.200s", child->run.command, *word);
    child->run.pid = fork();
    cr_assert(child->run.pid >= 0);
    if (child->run.pid == 0)
        become(&launch, program, (int[]){input[0], child->out, child->err});
    close(input[0]);
    if (launch.input)
        feed(input[1], launch.input);
    return &child->run;
}

static const char *collect(int stream)
{
    const char *text = read_file(text_of("/proc/self/fd/%d", stream), NULL);

    close(stream);
    return text;
}

const struct run *run_wait(struct run *run)
{
    struct child *child = (struct child *)run;
    struct rusage usage;
    int status;

    cr_assert(wait4(run->pid, &status, 0, &usage) == run->pid);
    run->status = WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
    run->peak_kib = usage.ru_maxrss;
    run->out = collect(child->out);
    run->err = collect(child->err);
    run->json = keep_json(json_loads(run->out, 0, NULL));
    return run;
}

const struct run *run_launch(struct launch launch)
{
    return run_wait(run_start(launch));
}

static const struct run *run_split(const char *start, const char *format, va_list arguments)
{
    const char *words[MAX_WORDS + 1] = {0};
    char *line;
    int count = 0;

    cr_assert(vasprintf(&line, format, arguments) >= 0);
    for (const char *from = text_of("%s %s", start, (char *)keep(line)); *from;) {
        if (*from == ' ') {
            from++;
            continue;
        }
        char *to = keep(allocate(strlen(from) + 1, 1));
        cr_assert(count < MAX_WORDS);
        words[count++] = to;
        for (bool quoted = false; *from && (quoted || *from != ' '); from++) {
            if (*from == '\'')
                quoted = !quoted;
            else
                *to++ = *from;
        }
    }
    return run_launch((struct launch){.arguments = words});
}

const struct run *mmulab_line(const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    const struct run *run = run_split("", format, arguments);
    va_end(arguments);
    return run;
}

const struct run *mmulab_limited(const char *limit, const char *const *arguments)
{
    const char *words[MAX_WORDS + 1] = {
        "-c", text_of("ulimit %s && exec \"$MMULAB\" \"$@\"", limit), "sh"};

    for (int i = 3; *arguments && i < MAX_WORDS; i++)
        words[i] = *arguments++;
    return run_launch((struct launch){.program = "sh", .arguments = words});
}

const struct run *simulate(const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    const struct run *run = run_split("run --json", format, arguments);
    va_end(arguments);
    assert_status(run, 0);
    return run;
}
