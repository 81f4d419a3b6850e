#include "sim/host/tool.h"

#include "model/base/allocate.h"

#include <errno.h>
#include <fcntl.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

/* A program's size and date stand for its version: asking would take longer than a short run. */
static bool key_add_program(uint64_t *key, const char *path)
{
    struct stat file;

    if (stat(path, &file) != 0 || !S_ISREG(file.st_mode) || access(path, X_OK) != 0)
        return false;
    key_add_number(key, (uint64_t)file.st_size);
    key_add_number(key, (uint64_t)file.st_mtime);
    return true;
}

bool key_add_tool(uint64_t *key, const char *name)
{
    const char *search = getenv("PATH");
    char *folders = copy_text(search ? search : "/bin:/usr/bin"), *rest = folders;
    bool found = false;

    while (rest && !found) {
        char *path = format_text("%s/%s", strsep(&rest, ":"), name);

        found = key_add_program(key, path);
        free(path);
    }
    free(folders);
    return found;
}

static int spawn(pid_t *child, const char *folder, const char *const *command, int output)
{
    posix_spawn_file_actions_t actions;

    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, output, STDOUT_FILENO);
    posix_spawn_file_actions_adddup2(&actions, output, STDERR_FILENO);
    posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    posix_spawn_file_actions_addchdir_np(&actions, folder);
    int problem = posix_spawnp(child, command[0], &actions, NULL, (char *const *)command, environ);
    posix_spawn_file_actions_destroy(&actions);
    return problem;
}

static char *read_to_end(int descriptor)
{
    char *text = NULL;
    size_t length = 0, capacity = 0;

    for (;;) {
        text = make_room(text, length + 1, &capacity, 1);
        ssize_t count = read(descriptor, text + length, capacity - length - 1);

        if (count > 0)
            length += (size_t)count;
        else if (count == 0 || errno != EINTR)
            break;
    }
    text[length] = '\0';
    return text;
}

bool tool_run(const char *folder, const char *const *command, char **output)
{
    int ends[2], status = -1;
    pid_t child;

    if (pipe2(ends, O_CLOEXEC) != 0) {
        *output = format_text("cannot start %s: %s", command[0], strerror(errno));
        return false;
    }
    int problem = spawn(&child, folder, command, ends[1]);

    close(ends[1]);
    if (problem) {
        *output = format_text("cannot start %s: %s", command[0], strerror(problem));
    } else {
        *output = read_to_end(ends[0]);
        while (waitpid(child, &status, 0) < 0 && errno == EINTR)
            continue;
    }
    close(ends[0]);
    return status == 0;
}
