#include "sim/host/folders.h"

#include "model/base/allocate.h"
#include "sim/host/key.h"

#include <dirent.h>
#include <errno.h>
#include <fnmatch.h>
#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#define SECONDS_IN_A_DAY (24.0 * 60 * 60)

static void make_parents(char *path)
{
    for (char *slash = strchr(path + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        mkdir(path, 0700);
        *slash = '/';
    }
}

void make_folders(const char *path)
{
    char *inside = format_text("%s/", path);

    make_parents(inside);
    free(inside);
}

bool write_source(const char *folder, const char *path, const char *text, struct error *error)
{
    char *whole = format_text("%s/%s", folder, path);

    make_parents(whole);

    FILE *file = fopen(whole, "we");
    bool written = file && fputs(text, file) != EOF;

    if ((file && fclose(file) != 0) || !written)
        written = fail(error, "%s: cannot write: %s", whole, strerror(errno));
    free(whole);
    return written;
}

static int remove_one(const char *path, const struct stat *status, int type, struct FTW *walk)
{
    (void)status, (void)type, (void)walk;
    remove(path);
    return 0;
}

void remove_tree(const char *path)
{
    nftw(path, remove_one, 8, FTW_DEPTH | FTW_PHYS);
}

void remove_matching(const char *folder, const char *pattern,
                     bool (*is_unwanted)(const char *name, double days))
{
    DIR *entries = opendir(folder);
    struct stat status;

    if (!entries)
        return;
    for (const struct dirent *entry; (entry = readdir(entries));) {
        if (fnmatch(pattern, entry->d_name, 0) != 0)
            continue;

        char *path = format_text("%s/%s", folder, entry->d_name);

        if (lstat(path, &status) == 0 && status.st_uid == geteuid() &&
            is_unwanted(entry->d_name, difftime(time(NULL), status.st_mtime) / SECONDS_IN_A_DAY))
            remove_tree(path);
        free(path);
    }
    closedir(entries);
}

static int is_visible(const struct dirent *entry)
{
    return entry->d_name[0] != '.';
}

void key_add_tree(uint64_t *key, const char *path)
{
    struct stat status;
    bool exists = access(path, F_OK) == 0 && lstat(path, &status) == 0;

    key_add_number(key, exists);
    if (exists && S_ISREG(status.st_mode))
        key_add_path(key, path);

    struct dirent **entries = NULL;
    int count =
        exists && S_ISDIR(status.st_mode) ? scandir(path, &entries, is_visible, alphasort) : 0;

    for (int i = 0; i < count; i++) {
        char *inner = format_text("%s/%s", path, entries[i]->d_name);

        key_add_text(key, entries[i]->d_name);
        key_add_tree(key, inner);
        free(inner);
        free(entries[i]);
    }
    free(entries);
}
