#include "sim/plugin/library.h"

#include "model/base/allocate.h"
#include "sim/host/cache.h"
#include "sim/host/foreign_code.h"
#include "sim/host/system.h"
#include "sim/plugin/compile.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static bool is_readable_file(const char *option, const char *path, struct error *error)
{
    struct stat file;

    if (stat(path, &file) != 0 || access(path, R_OK) != 0)
        return fail(error, "%s %s: %s", option, path, strerror(errno));
    return S_ISREG(file.st_mode) || fail(error, "%s %s: not a regular file", option, path);
}

static bool read_image(struct library *library, struct error *error)
{
    FILE *file = fopen(library->file, "rbe");
    struct stat status;
    bool whole = file && fstat(fileno(file), &status) == 0;

    if (whole) {
        library->size = (size_t)status.st_size;
        library->image = allocate(library->size, 1);
        whole = fread(library->image, 1, library->size, file) == library->size;
    }
    if (!whole)
        fail(error, "%s: %s", library->file, strerror(errno));
    if (file)
        fclose(file);
    return whole;
}

bool library_load(struct library *library, const char *option, const char *path,
                  struct error *error)
{
    const char *ending = strrchr(path, '.');

    *library = (struct library){0};
    if (!is_readable_file(option, path, error))
        return false;
    library->path = copy_text(path);
    /* dlopen would search the system's libraries for a bare name. */
    library->file = ending && strcmp(ending, ".c") == 0
                        ? plugin_compile(option, path, error)
                        : format_text("%s%s", path[0] == '/' ? "" : "./", path);
    if (library->file && read_image(library, error) && (library->folder = cache_folder(error)))
        return true;
    library_free(library);
    return false;
}

void library_free(struct library *library)
{
    free(library->path);
    free(library->file);
    free(library->folder);
    free(library->image);
    *library = (struct library){0};
}

/* The loader shares a library between all who open the same file, so a copy needs its own. */
void *library_open_copy(const struct library *library)
{
    char *path;
    int file = unique_file(library->folder, "instance", &path);
    const char *why;
    void *handle = NULL;

    if (file >= 0) {
        if (write(file, library->image, library->size) == (ssize_t)library->size)
            handle = foreign_code_open(path, &why);
        close(file);
        unlink(path);
    }
    free(path);
    return handle;
}
