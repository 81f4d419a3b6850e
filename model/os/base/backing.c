#include "model/os/base/backing.h"

#include "model/base/allocate.h"
#include "model/base/random.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

/* A chunk of the pattern is a window on one table of noise, so no bytes are made for it. */
#define PATTERN_WINDOWS 65536U
#define PATTERN_SIZE    (PATTERN_WINDOWS + BACKING_CHUNK)

static struct backing *add(struct backings *backings, struct backing model)
{
    struct backing *backing = allocate(1, sizeof *backing);

    *backing = model;
    backing->id = backings->count++;
    backing->owner = backings;
    SLIST_INSERT_HEAD(&backings->all, backing, link);
    return backing;
}

static bool map_file(struct backing *file, const char *path, struct error *error)
{
    struct stat status;
    const char *cause = NULL;
    void *bytes = NULL;
    int descriptor = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);

    if (descriptor < 0)
        return fail(error, "%s: cannot read: %s", path, strerror(errno));
    if (fstat(descriptor, &status) != 0 || !S_ISREG(status.st_mode))
        cause = "not a regular file";
    else if (status.st_size > 0)
        bytes = mmap(NULL, (size_t)status.st_size, PROT_READ, MAP_PRIVATE, descriptor, 0);
    if (bytes == MAP_FAILED)
        cause = strerror(errno);
    close(descriptor);
    if (cause)
        return fail(error, "%s: cannot read: %s", path, cause);

    file->kind = BACKING_FILE;
    file->on_disk = true;
    file->bytes = bytes;
    file->size = (uint64_t)status.st_size;
    return true;
}

bool backings_create(struct backings *backings, const struct workload *workload,
                     const char *image_path, struct error *error)
{
    uint64_t noise = 0;

    backings->workload = workload;
    backings->anonymous = add(backings, (struct backing){.name = "[ anon ]"});
    backings->pattern = allocate(PATTERN_SIZE, 1);
    for (size_t i = 0; i < PATTERN_SIZE; i += sizeof noise) {
        uint64_t word = random_next(&noise);
        memcpy(backings->pattern + i, &word, sizeof word);
    }
    if (!image_path)
        return true;
    backings->image = add(backings, (struct backing){.name = "[ trace ]"});
    return map_file(backings->image, image_path, error);
}

void backings_destroy(struct backings *backings)
{
    while (!SLIST_EMPTY(&backings->all)) {
        struct backing *backing = SLIST_FIRST(&backings->all);

        SLIST_REMOVE_HEAD(&backings->all, link);
        if (backing->kind == BACKING_FILE && backing->bytes)
            munmap((void *)backing->bytes, backing->size);
        map_clear(&backing->pages);
        free(backing);
    }
    map_clear(&backings->files);
    free(backings->pattern);
}

/* The same for every path to one file; 0 if there is no such file. */
static uint64_t file_number(const char *path)
{
    struct stat status;

    return stat(path, &status) == 0 ? file_identity(status.st_dev, status.st_ino) : 0;
}

static uint64_t file_key(uint64_t file, bool shared)
{
    return file << 1 | shared;
}

/* Private mappings always see the host's bytes. Shared ones use the same frames, unless some
 * command could let a store through: then they need pages of their own. */
static bool could_be_stored_to(const struct workload *workload, uint64_t file)
{
    for (size_t i = 0; i < workload->program_count; i++) {
        const struct program *program = workload->programs[i];

        for (size_t j = 0; j < program->command_count; j++) {
            const struct command *command = &program->commands[j];
            bool shares = command->kind == COMMAND_MMAP && command->shared && command->path;

            if ((command->permissions & MAY_WRITE) &&
                (command->kind == COMMAND_MPROTECT ||
                 (shares && file_number(command->path) == file)))
                return true;
        }
    }
    return false;
}

static struct backing *host_file(struct backings *backings, const char *path, bool shared,
                                 struct error *error)
{
    uint64_t file = file_number(path);
    struct backing *backing = map_get(&backings->files, file_key(file, shared));
    struct backing model = {.name = path, .cached = true};

    if (backing)
        return backing;
    model.shared = shared && could_be_stored_to(backings->workload, file);
    backing = map_get(&backings->files, file_key(file, model.shared));
    if (!backing && !map_file(&model, path, error))
        return NULL;
    backing = backing ? backing : add(backings, model);
    map_put(&backings->files, file_key(file, shared), backing);
    map_put(&backings->files, file_key(file, model.shared), backing);
    return backing;
}

static struct backing *shared_memory(struct backings *backings)
{
    return add(backings, (struct backing){.name = "[ anon ]", .cached = true, .shared = true});
}

/* Its key is inverted, since its bytes are not those that a scenario would find in the file. */
static struct backing *traced_file(struct backings *backings, const struct command *command)
{
    uint64_t key = ~file_key(command->traced.file, command->shared);
    struct backing *backing = map_get(&backings->files, key);

    if (backing && (backing->on_disk || backing->regions > 0))
        return backing;
    backing = command->traced.in_memory
                  ? shared_memory(backings)
                  : add(backings, (struct backing){.kind = BACKING_PATTERN,
                                                   .name = "[ file ]",
                                                   .on_disk = true,
                                                   .cached = true,
                                                   .shared = command->shared,
                                                   .bytes = backings->pattern});
    map_put(&backings->files, key, backing);
    return backing;
}

struct backing *backing_for_mmap(struct backings *backings, const struct command *command,
                                 struct error *error)
{
    if (command->path)
        return host_file(backings, command->path, command->shared, error);
    if (command->traced.file)
        return traced_file(backings, command);
    return command->shared ? shared_memory(backings) : backings->anonymous;
}

struct backing *backing_for_trace(struct backings *backings)
{
    if (backings->image)
        return backings->image;
    return add(backings, (struct backing){.kind = BACKING_PATTERN,
                                          .name = "[ trace ]",
                                          .on_disk = true,
                                          .bytes = backings->pattern});
}

void backing_hold(struct backing *backing)
{
    backing->regions++;
}

void backing_release(struct backing *backing)
{
    if (--backing->regions > 0 || backing->on_disk || backing->listed_unused)
        return;
    backing->listed_unused = true;
    SLIST_INSERT_HEAD(&backing->owner->unused, backing, unused_link);
}

struct backing *backings_next_unused(struct backings *backings)
{
    while (!SLIST_EMPTY(&backings->unused)) {
        struct backing *backing = SLIST_FIRST(&backings->unused);

        SLIST_REMOVE_HEAD(&backings->unused, unused_link);
        backing->listed_unused = false;
        if (backing->regions == 0)
            return backing;
    }
    return NULL;
}

const uint8_t *backing_bytes(const struct backing *backing, uint64_t offset)
{
    static const uint8_t zeros[BACKING_CHUNK];
    uint64_t chunk = offset / BACKING_CHUNK, within = offset % BACKING_CHUNK;

    if (backing->kind == BACKING_PATTERN) {
        uint64_t seed = chunk ^ backing->id << 52;
        return backing->bytes + random_below(&seed, PATTERN_WINDOWS) + within;
    }
    /* The host pads the last chunk of a mapped file with zeros. */
    if (backing->kind == BACKING_FILE && offset - within < backing->size)
        return backing->bytes + offset;
    return zeros + within;
}

void backing_read(const struct backing *backing, uint64_t offset, uint8_t *to, uint64_t size)
{
    /* gcc would replace memcpy with a string instruction, which is slower on unaligned bytes. */
    for (uint64_t done = 0; done < size; done += BACKING_CHUNK)
        memmove(to + done, backing_bytes(backing, offset + done),
                min_u64(size - done, BACKING_CHUNK));
}
