#include "sim/boot/load/guest_file.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

bool guest_file_open(struct guest_file *file, const char *path, const char *role,
                     struct error *error)
{
    struct stat status;
    int descriptor = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);

    if (descriptor < 0)
        return fail(error, "%s: cannot read %s: %s", path, role, strerror(errno));
    *file = (struct guest_file){path, descriptor, 0};
    if (fstat(descriptor, &status) != 0 || !S_ISREG(status.st_mode))
        return fail(error, "%s: %s must be an ordinary file", path, role);
    file->size = (uint64_t)status.st_size;
    return file->size || fail(error, "%s: %s is empty", path, role);
}

void guest_file_close(struct guest_file *file)
{
    if (file->path)
        close(file->descriptor);
    file->path = NULL;
}

bool guest_file_read(const struct guest_file *file, uint64_t offset, void *to, uint64_t size,
                     struct error *error)
{
    for (uint64_t done = 0; done < size;) {
        ssize_t got =
            pread(file->descriptor, (char *)to + done, size - done, (off_t)(offset + done));

        if (got <= 0)
            return fail(error, "%s: cannot read it: %s", file->path,
                        got ? strerror(errno) : "it is cut short");
        done += (uint64_t)got;
    }
    return true;
}

bool guest_file_has(const struct guest_file *file, uint64_t offset, const char *magic)
{
    char found[16];

    return guest_file_read(file, offset, found, strlen(magic), &(struct error){0}) &&
           memcmp(found, magic, strlen(magic)) == 0;
}
