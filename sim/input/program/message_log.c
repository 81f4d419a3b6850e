/* In the copy, each message follows its size. */
#include "sim/input/program/message_log.h"

#include "sim/host/system.h"

#include <errno.h>
#include <signal.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

static bool cannot_keep(const struct message_log *log, struct error *error)
{
    return fail(error, "%s: cannot keep its trace in %s: %s; set TMPDIR to a folder with room",
                log->name, temporary_folder(), strerror(errno));
}

bool message_log_open(struct message_log *log, struct valgrind *valgrind, const char *name,
                      bool many_passes, struct error *error)
{
    char first;

    *log = (struct message_log){
        .name = name, .valgrind = valgrind, .copy = many_passes ? temporary_file() : -1};
    if (many_passes && log->copy < 0)
        return cannot_keep(log, error);
    return TEMP_FAILURE_RETRY(recv(valgrind->socket, &first, 1, MSG_PEEK)) > 0;
}

/* A child may be long gone when its parent's word of the fork comes, so only its own counts. One
 * that has yet to send that ends by itself, when it finds the socket shut. */
static void count_children(struct message_log *log, const union message *message)
{
    if (message->header.kind == MESSAGE_FORK && message->event.is_from_child)
        map_put(&log->children, message->event.child, log);
    if (message->header.kind == MESSAGE_END)
        map_remove(&log->children, message->header.pid);
}

/* One in another session may have been killed unseen, and its pid given to a stranger. */
static void stop_children(struct message_log *log)
{
    MAP_FOREACH (slot, &log->children) {
        if (getsid((pid_t)slot->key) == getsid(0))
            kill((pid_t)slot->key, SIGKILL);
    }
    map_clear(&log->children);
}

static size_t receive(struct message_log *log, union message *message)
{
    ssize_t size = TEMP_FAILURE_RETRY(recv(log->valgrind->socket, message, sizeof *message, 0));

    if (size < (ssize_t)sizeof message->header) {
        stop_children(log);
        return 0;
    }
    count_children(log, message);
    return (size_t)size;
}

void message_log_close(struct message_log *log)
{
    union message unread;

    valgrind_stop(log->valgrind);
    while (receive(log, &unread))
        continue;
    close(log->valgrind->socket);
    if (log->copy >= 0)
        close(log->copy);
}

static bool append(int file, const void *bytes, size_t size)
{
    errno = ENOSPC; /* what a short write means */
    return write(file, bytes, size) == (ssize_t)size;
}

size_t message_log_read(struct message_log *log, uint64_t *place, union message *message,
                        struct error *error)
{
    size_t size = 0;

    if (*place == log->length) {
        size = receive(log, message);
        if (size && log->copy >= 0 &&
            !(append(log->copy, &size, sizeof size) && append(log->copy, message, size)))
            return cannot_keep(log, error);
        log->length += size ? sizeof size + size : 0;
    } else if (pread(log->copy, &size, sizeof size, (off_t)*place) != sizeof size ||
               pread(log->copy, message, size, (off_t)(*place + sizeof size)) != (ssize_t)size) {
        return fail(error, "%s: its trace cannot be read a second time", log->name);
    }
    *place += size ? sizeof size + size : 0;
    return size;
}
