#include "sim/host/output.h"

#include "model/base/allocate.h"
#include "model/types.h"
#include "sim/host/drafts.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MAX_LINKS = 40, MAX_EXTENSION = 16 };

/* An input or an output. */
struct entry {
    struct output output;
    char *option; /* NULL for an input */
    char *name;   /* as the user gave it */
    char *place;  /* absolute, with no link in it */
    char *draft;  /* NULL unless one exists */
    bool exists, discarded;
    struct stat status;
    struct entry *next;
};

struct outputs {
    struct entry *entries;
};

/* Where a path leads, even if no file is there yet. */
static char *resolve(const char *path, int links)
{
    char *place = realpath(path, NULL);

    if (place)
        return place;

    const char *slash = strrchr(path, '/'), *name = slash ? slash + 1 : path;
    char *given_folder = format_text("%.*s.", (int)(name - path), path);
    char *folder = realpath(given_folder, NULL);
    char target[PATH_MAX] = "";

    if (links < MAX_LINKS && readlink(path, target, sizeof target - 1) > 0) {
        char *followed =
            format_text("%.*s%s", *target == '/' ? 0 : (int)(name - path), path, target);
        place = resolve(followed, links + 1);
        free(followed);
    } else {
        place = folder ? format_text("%s/%s", folder, name) : copy_text(path);
    }
    free(given_folder);
    free(folder);
    return place;
}

static struct entry *add_entry(struct outputs *outputs, const char *option, const char *name)
{
    struct entry *entry = allocate(1, sizeof *entry);
    const char *path = strcmp(name, "-") != 0 ? name : option ? "/dev/stdout" : "/dev/stdin";

    entry->option = option ? copy_text(option) : NULL;
    entry->output.path = entry->name = copy_text(name);
    entry->place = resolve(path, 0);
    entry->exists = stat(path, &entry->status) == 0;
    entry->next = outputs->entries;
    outputs->entries = entry;
    return entry;
}

static bool same_file(const struct stat *a, const struct stat *b)
{
    return a->st_dev == b->st_dev && a->st_ino == b->st_ino;
}

/* Any number of files may be /dev/null or the terminal. */
static bool collide(const struct entry *a, const struct entry *b)
{
    if ((!a->option && !b->option) || a->discarded || b->discarded)
        return false;
    if (a->exists && b->exists)
        return same_file(&a->status, &b->status) && !S_ISCHR(a->status.st_mode);
    return strcmp(a->place, b->place) == 0;
}

/* The new entry is the first of the list. */
static bool check_collisions(const struct entry *new, struct error *error)
{
    for (const struct entry *old = new->next; old; old = old->next) {
        const struct entry *writer = new->option ? new : old, *other = new->option ? old : new;

        if (!collide(new, old))
            continue;
        if (other->option)
            return fail(error, "%s %s and %s %s are the same file; give each its own",
                        other->option, other->name, writer->option, writer->name);
        return fail(error, "%s %s would overwrite the input %s; choose another name",
                    writer->option, writer->name, other->name);
    }
    return true;
}

static bool cannot_write(const struct entry *entry, int cause, struct error *error)
{
    return fail(error, "%s %s: cannot write: %s", entry->option, entry->name, strerror(cause));
}

static bool is_stream(const struct entry *entry, int descriptor)
{
    struct stat status;

    return entry->exists && fstat(descriptor, &status) == 0 && same_file(&status, &entry->status);
}

/* Hidden, and in the same folder, since only there is a rename certain to work. */
static int create_draft(struct entry *entry)
{
    const char *slash = strrchr(entry->place, '/'), *extension = strrchr(entry->name, '.');
    char *folder = format_text("%.*s.", slash ? (int)(slash + 1 - entry->place) : 0, entry->place);
    int descriptor;

    if (!extension || strchr(extension, '/') || strlen(extension) > MAX_EXTENSION)
        extension = "";
    drafts_clear_abandoned(folder);
    do {
        free(entry->draft);
        entry->draft = draft_path(folder, extension);
        descriptor = open(entry->draft, O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    } while (descriptor < 0 && errno == EEXIST);
    free(folder);
    if (descriptor < 0) {
        free(entry->draft);
        entry->draft = NULL;
        return -1;
    }
    draft_hold(entry->draft);
    if (entry->exists)
        fchmod(descriptor, entry->status.st_mode & 0777);
    return descriptor;
}

/* Returns a descriptor, or -1 and sets errno. */
static int open_entry(struct entry *entry)
{
    struct output *output = &entry->output;
    bool is_null = entry->exists && strcmp(entry->place, "/dev/null") == 0;

    output->is_stdout = strcmp(entry->name, "-") == 0 || strcmp(entry->name, "/dev/stdout") == 0 ||
                        (!is_null && is_stream(entry, STDOUT_FILENO));
    output->direct = true;
    if (output->is_stdout)
        return fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0);
    if (!is_null && is_stream(entry, STDERR_FILENO))
        return fcntl(STDERR_FILENO, F_DUPFD_CLOEXEC, 0);
    if (entry->exists && !S_ISREG(entry->status.st_mode))
        return open(entry->name, O_WRONLY | O_CLOEXEC);

    /* A rename would replace even a file that its owner has made read-only. */
    output->direct = false;
    if (access(entry->name, W_OK) != 0 && errno != ENOENT)
        return -1;
    return create_draft(entry);
}

struct outputs *outputs_create(void)
{
    return allocate(1, sizeof(struct outputs));
}

bool outputs_protect(struct outputs *outputs, const char *path, struct error *error)
{
    return check_collisions(add_entry(outputs, NULL, path), error);
}

struct output *outputs_open(struct outputs *outputs, const char *option, const char *path,
                            struct error *error)
{
    struct entry *entry = add_entry(outputs, option, path);
    struct output *output = &entry->output;

    if (check_collisions(entry, error)) {
        int descriptor = open_entry(entry);

        output->file = descriptor < 0 ? NULL : fdopen(descriptor, "w");
        output->draft = entry->draft        ? entry->draft
                        : output->is_stdout ? "/dev/stdout"
                                            : entry->name;
        if (output->file)
            return output;
        cannot_write(entry, errno, error);
    }
    output_discard(output);
    return NULL;
}

bool output_check(struct output *output, struct error *error)
{
    if (!ferror(output->file))
        return true;
    /* The cause of the first failure is gone, but a flush usually meets it again. */
    return cannot_write(CONTAINER_OF(output, struct entry, output),
                        fflush(output->file) != 0 || errno ? errno : EIO, error);
}

static void forget_draft(struct entry *entry)
{
    draft_release(entry->draft);
    free(entry->draft);
    entry->output.draft = entry->draft = NULL;
}

void output_discard(struct output *output)
{
    struct entry *entry = CONTAINER_OF(output, struct entry, output);

    if (output->file)
        fclose(output->file);
    output->file = NULL;
    if (entry->draft) {
        unlink(entry->draft);
        forget_draft(entry);
    }
    entry->discarded = true;
}

static bool close_entry(struct entry *entry, struct error *error)
{
    bool written = output_check(&entry->output, error);
    bool closed = fclose(entry->output.file) == 0;

    entry->output.file = NULL;
    return written && (closed || cannot_write(entry, errno, error));
}

bool outputs_commit(struct outputs *outputs, struct error *error)
{
    for (struct entry *entry = outputs->entries; entry; entry = entry->next) {
        if (entry->output.file && !close_entry(entry, error))
            return false;
    }
    for (struct entry *entry = outputs->entries; entry; entry = entry->next) {
        if (!entry->draft)
            continue;
        if (rename(entry->draft, entry->place) != 0)
            return cannot_write(entry, errno, error);
        forget_draft(entry);
    }
    return true;
}

void outputs_destroy(struct outputs *outputs)
{
    if (!outputs)
        return;
    while (outputs->entries) {
        struct entry *entry = outputs->entries;

        outputs->entries = entry->next;
        output_discard(&entry->output);
        free(entry->option);
        free(entry->name);
        free(entry->place);
        free(entry);
    }
    free(outputs);
}
