#include "sim/host/tool.h"

#include "model/base/allocate.h"
#include "model/types.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

enum { STREAMS = 3 }; /* standard input, output and error */

struct text {
    char *bytes;
    size_t size, capacity;
};

struct child {
    struct tool tool;
    char *name;
    pid_t pid;
    int problem;                   /* why it could not start, or 0 */
    struct pollfd ends[STREAMS];   /* ours; -1 once closed */
    struct text received[STREAMS]; /* not for its input */
};

static void append(struct text *text, const char *bytes, size_t size)
{
    text->bytes = make_room(text->bytes, text->size + size, &text->capacity, 1);
    memcpy(text->bytes + text->size, bytes, size);
    text->size += size;
    text->bytes[text->size] = '\0';
}

static void close_end(int *end)
{
    if (*end >= 0)
        close(*end);
    *end = -1;
}

static int spawn(pid_t *pid, const char *folder, const char *const *command,
                 const int streams[STREAMS])
{
    posix_spawn_file_actions_t actions;

    posix_spawn_file_actions_init(&actions);
    for (int i = 0; i < STREAMS; i++)
        posix_spawn_file_actions_adddup2(&actions, streams[i], i);
    posix_spawn_file_actions_addchdir_np(&actions, folder);
    int problem = posix_spawnp(pid, command[0], &actions, NULL, (char *const *)command, environ);
    posix_spawn_file_actions_destroy(&actions);
    return problem;
}

/* Its input is a socket, because only a write to that can do without SIGPIPE. */
static struct child *start(const char *folder, const char *const *command, bool one_output)
{
    struct child *child = allocate(1, sizeof *child);
    int theirs[STREAMS];

    child->name = copy_text(command[0]);
    for (int i = 0; i < STREAMS; i++) {
        int ends[2] = {-1, -1};

        if (i == STDIN_FILENO ? socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends)
                              : pipe2(ends, O_CLOEXEC))
            child->problem = errno;
        child->ends[i] = (struct pollfd){ends[0], i == STDIN_FILENO ? POLLOUT : POLLIN, 0};
        theirs[i] = ends[1];
        append(&child->received[i], "", 0);
    }
    if (!child->problem)
        child->problem = spawn(&child->pid, folder, command,
                               (int[]){theirs[0], theirs[one_output ? 2 : 1], theirs[2]});
    for (int i = 0; i < STREAMS; i++)
        close_end(&theirs[i]);
    return child;
}

/* Waits until the child has printed something or can be written to, and takes what it printed. */
static void receive(struct child *child)
{
    char block[1 << 14];

    if (poll(child->ends, STREAMS, -1) < 0)
        return;
    for (int i = STDOUT_FILENO; i < STREAMS; i++) {
        if (!child->ends[i].revents)
            continue;

        ssize_t size = read(child->ends[i].fd, block, sizeof block);

        if (size > 0)
            append(&child->received[i], block, (size_t)size);
        else if (size == 0 || errno != EINTR)
            close_end(&child->ends[i].fd);
    }
}

static ssize_t feed(void *context, const char *bytes, size_t size)
{
    struct child *child = context;
    int *input = &child->ends[STDIN_FILENO].fd;

    for (size_t done = 0; done < size && *input >= 0;) {
        ssize_t sent = send(*input, bytes + done, size - done, MSG_NOSIGNAL | MSG_DONTWAIT);

        if (sent >= 0)
            done += (size_t)sent;
        else if (errno == EAGAIN || errno == EINTR)
            receive(child);
        else
            close_end(input);
    }
    return (ssize_t)size;
}

static bool wait_for(struct child *child)
{
    int status = -1;
    char *why = NULL;

    while (!child->problem && waitpid(child->pid, &status, 0) < 0 && errno == EINTR)
        continue;
    if (child->problem)
        why = format_text("cannot start %s: %s", child->name, strerror(child->problem));
    else if (WIFSIGNALED(status))
        why = format_text("%s was killed: %s", child->name, strsignal(WTERMSIG(status)));
    if (why)
        append(&child->received[STDERR_FILENO], why, strlen(why));
    free(why);
    return status == 0;
}

bool tool_finish(struct tool *tool, struct tool_output *output)
{
    struct child *child = CONTAINER_OF(tool, struct child, tool);
    const struct text *received = child->received;

    if (tool->input)
        fclose(tool->input);
    /* Closing is not enough if a forked worker has a copy of the descriptor. */
    shutdown(child->ends[STDIN_FILENO].fd, SHUT_WR);
    close_end(&child->ends[STDIN_FILENO].fd);
    while (child->ends[STDOUT_FILENO].fd >= 0 || child->ends[STDERR_FILENO].fd >= 0)
        receive(child);

    bool succeeded = wait_for(child);

    *output = (struct tool_output){received[STDOUT_FILENO].bytes, received[STDOUT_FILENO].size,
                                   received[STDERR_FILENO].bytes};
    free(received[STDIN_FILENO].bytes);
    free(child->name);
    free(child);
    return succeeded;
}

struct tool *tool_start(const char *folder, const char *const *command)
{
    struct child *child = start(folder, command, false);

    child->tool.input = fopencookie(child, "w", (cookie_io_functions_t){.write = feed});
    return &child->tool;
}

void tool_output_free(struct tool_output *output)
{
    free(output->bytes);
    free(output->messages);
}

bool tool_run(const char *folder, const char *const *command, char **output)
{
    struct tool_output all;
    bool succeeded = tool_finish(&start(folder, command, true)->tool, &all);

    free(all.bytes);
    *output = all.messages;
    return succeeded;
}
