#include "sim/host/cache.h"

#include "model/base/allocate.h"
#include "sim/host/drafts.h"
#include "sim/host/key.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <unistd.h>

/* In each entry: the key of the rest. */
#define SEAL ".seal"

#define LONGER_THAN_ANY_BUILD (24.0 * 60 * 60) /* seconds */

/* Whether code can be written to the folder and then loaded from it. */
static bool usable(const char *folder)
{
    struct stat status;
    struct statvfs volume;

    return stat(folder, &status) == 0 && S_ISDIR(status.st_mode) &&
           access(folder, R_OK | W_OK | X_OK) == 0 && statvfs(folder, &volume) == 0 &&
           !(volume.f_flag & ST_NOEXEC);
}

static const char *absolute_path_in(const char *variable)
{
    const char *path = getenv(variable);

    return path && path[0] == '/' ? path : NULL;
}

static char *users_cache(void)
{
    const char *cache = absolute_path_in("XDG_CACHE_HOME"), *home = absolute_path_in("HOME");

    if (!cache && !home)
        return NULL;

    char *folder = cache ? format_text("%s/mmulab", cache) : format_text("%s/.cache/mmulab", home);

    make_folders(folder);
    if (usable(folder))
        return folder;
    free(folder);
    return NULL;
}

/* Anyone can take a name in the temporary folder, and code is loaded from this one. */
static bool is_private(const char *folder)
{
    struct stat status;

    return lstat(folder, &status) == 0 && S_ISDIR(status.st_mode) && status.st_uid == geteuid() &&
           !(status.st_mode & (S_IWGRP | S_IWOTH));
}

static char *temporary_cache(struct error *error)
{
    const char *temporary = absolute_path_in("TMPDIR");
    char *folder = format_text("%s/mmulab-cache-%u", temporary ? temporary : "/tmp", geteuid());

    mkdir(folder, 0700);
    if (is_private(folder) && usable(folder))
        return folder;
    fail(error,
         "neither the cache folder nor %s can be used; "
         "set XDG_CACHE_HOME to a folder of your own",
         folder);
    free(folder);
    return NULL;
}

char *cache_folder(struct error *error)
{
    char *folder = users_cache();

    return folder ? folder : temporary_cache(error);
}

static char *seal_of(const char *folder)
{
    uint64_t key = NEW_KEY;

    key_add_tree(&key, folder);
    return format_text("%016" PRIx64 "\n", key);
}

static bool is_intact(const char *folder)
{
    char *path = format_text("%s/" SEAL, folder), found[32];
    FILE *file = fopen(path, "re");
    char *seal = file && fgets(found, sizeof found, file) ? seal_of(folder) : NULL;
    bool intact = seal && strcmp(found, seal) == 0;

    if (file)
        fclose(file);
    free(seal);
    free(path);
    return intact;
}

static bool cannot_write(const char *path, struct error *error)
{
    return fail(error, "%s: %s; set XDG_CACHE_HOME to another folder", path, strerror(errno));
}

/* With no lock, another run may have got there first. Its entry is as good, and may be in use. */
static bool put_in_place(const char *work, const char *path, struct error *error)
{
    if (rename(work, path) == 0 || is_intact(path))
        return true;

    char *damaged = format_text("%s.damaged", work);

    rename(path, damaged);

    bool placed = rename(work, path) == 0 || is_intact(path) || cannot_write(path, error);

    remove_tree(damaged);
    free(damaged);
    return placed;
}

static bool build(const struct cache_entry *entry, const char *cache, const char *path,
                  struct error *error)
{
    char *work = draft_folder(cache);

    if (!work)
        return cannot_write(cache, error);

    char *seal = entry->build(entry->context, work, error) ? seal_of(work) : NULL;
    bool built = seal && write_source(work, SEAL, seal, error) && put_in_place(work, path, error);

    remove_tree(work);
    free(seal);
    free(work);
    return built;
}

/* The lock only saves work, so it does not matter if there is none to be had. */
static bool build_once(const struct cache_entry *entry, const char *cache, const char *path,
                       struct error *error)
{
    char *lock_path = format_text("%s.lock", path);
    int lock = open(lock_path, O_RDWR | O_CREAT | O_CLOEXEC, 0600);

    while (lock >= 0 && flock(lock, LOCK_EX) != 0 && errno == EINTR)
        continue;

    bool built = is_intact(path) || build(entry, cache, path, error);

    unlink(lock_path);
    if (lock >= 0) {
        flock(lock, LOCK_UN); /* a child of another thread may share the descriptor */
        close(lock);
    }
    free(lock_path);
    return built;
}

static bool is_older_than_any_build(const char *name, double days)
{
    (void)name;
    return days > 1;
}

static void clear_leftovers(const char *cache)
{
    drafts_clear_abandoned(cache);
    remove_matching(cache, "*.lock", is_older_than_any_build);
    remove_matching(cache, "*.work", is_older_than_any_build);
    remove_matching(cache, "instance-*", is_older_than_any_build);
}

char *cache_get(const struct cache_entry *entry, struct error *error)
{
    char *cache = cache_folder(error);

    if (!cache)
        return NULL;
    clear_leftovers(cache);

    char *path = format_text("%s/%s-%016" PRIx64, cache, entry->kind, entry->key);

    if (!is_intact(path) && !build_once(entry, cache, path, error)) {
        free(path);
        path = NULL;
    }
    free(cache);
    return path;
}
