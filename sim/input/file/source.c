#include "sim/input/file/source.h"

#include "model/base/allocate.h"
#include "sim/host/system.h"

#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#define PLENTY_OF_DESCRIPTORS 512

struct source {
    char *name;
    int file;       /* the file itself, or the copy of a pipe */
    uint64_t start; /* standard input may be a file that is partly read */
    uint64_t size;  /* of what `file` holds */
    _Atomic uint64_t latest;

    int pipe; /* -1 for a file */
    pthread_mutex_t lock;
    uint64_t piped; /* bytes that have come down the pipe */
    bool many_passes, copying, ended;
};

struct pass {
    struct bytes bytes;
    struct source *source;
    uint64_t offset;
};

static size_t count_or_fail(const struct source *source, ssize_t count, struct error *error)
{
    if (count < 0)
        return fail(error, "%s: cannot read it: %s", source->name, strerror(errno));
    return (size_t)count;
}

static size_t read_file(struct source *source, uint64_t offset, char *buffer, size_t room,
                        struct error *error)
{
    ssize_t count = TEMP_FAILURE_RETRY(pread(source->file, buffer, room, (off_t)offset));

    return count_or_fail(source, count, error);
}

static bool append(struct source *source, const char *data, size_t length, struct error *error)
{
    for (size_t done = 0; done < length;) {
        ssize_t count = TEMP_FAILURE_RETRY(write(source->file, data + done, length - done));

        if (count < 0)
            return fail(error, "%s: cannot keep a copy of it: %s; set TMPDIR to a folder with room",
                        source->name, strerror(errno));
        done += (size_t)count;
    }
    source->size += length;
    return true;
}

static size_t read_pipe(struct source *source, uint64_t offset, char *buffer, size_t room,
                        struct error *error)
{
    if (offset < source->size)
        return read_file(source, offset, buffer, min_u64(room, source->size - offset), error);
    if (offset < source->piped)
        return fail(error, "%s: a pipe can be read only once; save the trace in a file",
                    source->name);
    if (source->ended)
        return 0;

    ssize_t result = TEMP_FAILURE_RETRY(read(source->pipe, buffer, room));
    size_t count = count_or_fail(source, result, error);

    source->ended = result == 0;
    source->piped += count;
    return !source->copying || append(source, buffer, count, error) ? count : 0;
}

static size_t produce(struct bytes *bytes, char *buffer, size_t room, struct error *error)
{
    struct pass *pass = CONTAINER_OF(bytes, struct pass, bytes);
    struct source *source = pass->source;
    size_t count;

    if (source->pipe < 0) {
        count = read_file(source, source->start + pass->offset, buffer, room, error);
    } else {
        pthread_mutex_lock(&source->lock);
        count = read_pipe(source, pass->offset, buffer, room, error);
        pthread_mutex_unlock(&source->lock);
    }
    pass->offset += count;
    source->latest = pass->offset;
    return count;
}

static void release(struct bytes *bytes)
{
    free(CONTAINER_OF(bytes, struct pass, bytes));
}

struct bytes *source_start_pass(struct source *source, struct error *error)
{
    struct pass *pass = allocate(1, sizeof *pass);

    pass->bytes = (struct bytes){.produce = produce, .release = release, .name = source->name};
    pass->source = source;
    return unpack(&pass->bytes, error);
}

void source_begin_last_pass(struct source *source)
{
    source->copying = source->many_passes;
    source->latest = 0;
}

struct source *source_adopt(int descriptor, const char *name, bool many_passes, struct error *error)
{
    struct source *source = allocate(1, sizeof *source);
    struct stat status;

    source->name = copy_text(name);
    pthread_mutex_init(&source->lock, NULL);
    if (fstat(descriptor, &status) == 0 && S_ISREG(status.st_mode)) {
        source->file = descriptor;
        source->pipe = -1;
        source->start = (uint64_t)lseek(descriptor, 0, SEEK_CUR);
        source->size = (uint64_t)status.st_size;
        return source;
    }
    source->pipe = descriptor;
    source->many_passes = many_passes;
    source->copying = true;
    source->file = many_passes ? temporary_file() : memory_file(false);
    if (source->file >= 0)
        return source;
    fail(error, "%s: cannot keep a copy of it: %s; set TMPDIR to a folder that you can write to",
         name, strerror(errno));
    source_close(source);
    return NULL;
}

/* Each trace holds a descriptor, and there may be more processes than the usual 1,024 of those. */
static int open_file(const char *path)
{
    int file = open(path, O_RDONLY | O_CLOEXEC);
    struct rlimit limit;

    if (file >= PLENTY_OF_DESCRIPTORS && getrlimit(RLIMIT_NOFILE, &limit) == 0) {
        limit.rlim_cur = limit.rlim_max;
        setrlimit(RLIMIT_NOFILE, &limit);
    }
    return file;
}

struct source *source_open(const char *path, bool many_passes, struct error *error)
{
    bool standard = strcmp(path, "-") == 0;
    const char *name = standard ? "stdin" : path;
    int descriptor = standard ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0) : open_file(path);

    if (descriptor >= 0)
        return source_adopt(descriptor, name, many_passes, error);
    fail(error, "%s: cannot open it: %s", name, strerror(errno));
    return NULL;
}

struct source *source_from_text(const char *text, const char *name, struct error *error)
{
    int file = memory_file(false);

    if (file >= 0 && pwrite(file, text, strlen(text), 0) == (ssize_t)strlen(text))
        return source_adopt(file, name, true, error);
    fail(error, "%s: cannot hold it: %s", name, strerror(errno));
    if (file >= 0)
        close(file);
    return NULL;
}

void source_close(struct source *source)
{
    if (!source)
        return;
    if (source->file >= 0)
        close(source->file);
    if (source->pipe >= 0)
        close(source->pipe);
    pthread_mutex_destroy(&source->lock);
    free(source->name);
    free(source);
}

const char *source_name(const struct source *source)
{
    return source->name;
}

double source_progress(const struct source *source)
{
    if (source->pipe >= 0 || source->size <= source->start)
        return -1;
    return (double)source->latest / (double)(source->size - source->start);
}
