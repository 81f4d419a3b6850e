#include "tests/support/support.h"

#include "model/base/allocate.h"

#include <criterion/criterion.h>
#include <ftw.h>
#include <stdarg.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

/* What this test's process has to clear away. */
static struct {
    void **blocks;
    size_t count, capacity;
    char *folder;
    pid_t owner;
} leftovers;

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *walk)
{
    (void)status, (void)type, (void)walk;
    remove(path);
    return 0;
}

__attribute__((destructor)) static void clear_away(void)
{
    if (leftovers.folder && leftovers.owner == getpid())
        nftw(leftovers.folder, remove_entry, 16, FTW_DEPTH | FTW_PHYS);
    while (leftovers.count)
        free(leftovers.blocks[--leftovers.count]);
    free(leftovers.blocks);
}

void *keep(void *block)
{
    leftovers.blocks =
        make_room(leftovers.blocks, leftovers.count, &leftovers.capacity, sizeof(void *));
    leftovers.blocks[leftovers.count++] = block;
    return block;
}

const char *text_of(const char *format, ...)
{
    va_list arguments;
    char *text;

    va_start(arguments, format);
    int length = vasprintf(&text, format, arguments);
    va_end(arguments);
    cr_assert(length >= 0);
    return keep(text);
}

const char *scratch_path(const char *name)
{
    if (!leftovers.folder) {
        const char *parent = getenv("TMPDIR");

        leftovers.folder = keep(format_text("%s/mmulab-test-XXXXXX", parent ? parent : "/tmp"));
        leftovers.owner = getpid();
        cr_assert(mkdtemp(leftovers.folder), "cannot create %s", leftovers.folder);
    }
    return text_of("%s/%s", leftovers.folder, name);
}

const char *scratch_folder(const char *name)
{
    const char *path = scratch_path(name);

    cr_assert(mkdir(path, 0777) == 0, "cannot create %s", path);
    return path;
}

const char *scratch_bytes(const char *name, const void *bytes, size_t size)
{
    const char *path = scratch_path(name);
    FILE *file = fopen(path, "we");

    cr_assert(file, "cannot create %s", path);
    cr_assert(fwrite(bytes, 1, size, file) == size);
    cr_assert(fclose(file) == 0);
    return path;
}

const char *scratch_file(const char *name, const char *text)
{
    return scratch_bytes(name, text, strlen(text));
}

const char *mock_program(const char *name, const char *script)
{
    mkdir(scratch_path("mocks"), 0777);
    cr_assert(chmod(scratch_file(text_of("mocks/%s", name), text_of("#!/bin/sh\n%s\n", script)),
                    0755) == 0);
    return text_of("PATH=%s:%s", scratch_path("mocks"), getenv("PATH"));
}

const char *read_file(const char *path, size_t *size)
{
    FILE *file = fopen(path, "re");
    struct stat status;

    cr_assert(file, "cannot read %s", path);
    cr_assert(fstat(fileno(file), &status) == 0);
    char *text = keep(allocate(status.st_size + 1, 1));
    size_t length = fread(text, 1, status.st_size, file);
    fclose(file);
    if (size)
        *size = length;
    return text;
}

bool file_exists(const char *path)
{
    return access(path, F_OK) == 0;
}

const char *corpus_path(const char *name)
{
    const char *corpus = getenv("CORPUS");

    if (!corpus || !*corpus)
        cr_skip_test("CORPUS does not name a folder of course traces");
    const char *path = text_of("%s/%s", corpus, name);
    cr_assert(file_exists(path), "the corpus has no %s", path);
    return path;
}
