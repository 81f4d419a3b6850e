#include "model/dev/board/drive.h"

#include "model/base/allocate.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

static bool open_changes(struct drive *drive)
{
    const char *folder = getenv("TMPDIR");
    char *name = format_text("%s/mmulab-drive-XXXXXX", folder && *folder ? folder : "/tmp");

    drive->changes = mkostemp(name, O_CLOEXEC);
    if (drive->changes < 0)
        fail(drive->error, "%s: cannot keep the guest's writes there: %s; set TMPDIR", name,
             strerror(errno));
    else
        unlink(name);
    free(name);
    drive->changed = allocate(divide_up(drive->sectors, 8), 1);
    return drive->changes >= 0;
}

bool drive_open(struct drive *drive, const char *path, bool writable, struct error *error)
{
    struct stat status;

    *drive = (struct drive){.path = path, .changes = -1, .error = error};
    drive->file = open(path, (writable ? O_RDWR : O_RDONLY) | O_CLOEXEC | O_NONBLOCK);
    if (drive->file < 0 || fstat(drive->file, &status) != 0)
        return fail(error, "%s: cannot %s the drive: %s", path, writable ? "write" : "read",
                    strerror(errno));
    if (!S_ISREG(status.st_mode))
        return fail(error, "%s: a drive must be an ordinary file", path);
    if (status.st_size == 0)
        return fail(error, "%s: the drive is empty; give it a size with truncate -s 64M", path);
    if (flock(drive->file, (writable ? LOCK_EX : LOCK_SH) | LOCK_NB) != 0 && errno == EWOULDBLOCK)
        return fail(error, "%s: another run has this drive, and --write-drive cannot share one",
                    path);
    drive->sectors = divide_up((uint64_t)status.st_size, SECTOR_SIZE);
    return writable || open_changes(drive);
}

void drive_close(struct drive *drive)
{
    if (drive->path && drive->file >= 0)
        close(drive->file);
    if (drive->path && drive->changes >= 0)
        close(drive->changes);
    free(drive->changed);
    *drive = (struct drive){0};
}

static int file_holding(const struct drive *drive, uint64_t offset)
{
    uint64_t sector = offset / SECTOR_SIZE;

    return drive->changed && drive->changed[sector / 8] >> sector % 8 & 1 ? drive->changes
                                                                          : drive->file;
}

/* How many of `size` bytes are in the same file as the first. */
static uint64_t stretch(const struct drive *drive, uint64_t offset, uint64_t size)
{
    uint64_t length = SECTOR_SIZE - offset % SECTOR_SIZE;

    while (length < size && file_holding(drive, offset + length) == file_holding(drive, offset))
        length += SECTOR_SIZE;
    return min_u64(length, size);
}

void drive_read(struct drive *drive, uint64_t offset, uint8_t *to, uint64_t size)
{
    for (ssize_t moved; size > 0; to += moved, offset += (size_t)moved, size -= (size_t)moved) {
        uint64_t wanted = stretch(drive, offset, size);

        moved = pread(file_holding(drive, offset), to, wanted, (off_t)offset);
        if (moved < 0) {
            fail(drive->error, "%s: cannot read the drive: %s", drive->path, strerror(errno));
            return;
        }
        if (moved == 0) {
            memset(to, 0, wanted);
            moved = (ssize_t)wanted;
        }
    }
}

void drive_write(struct drive *drive, uint64_t offset, const uint8_t *from, uint64_t size)
{
    uint64_t end = divide_up(offset + size, SECTOR_SIZE);

    for (uint64_t sector = offset / SECTOR_SIZE; drive->changed && sector < end; sector++)
        drive->changed[sector / 8] |= (uint8_t)(1U << sector % 8);
    for (ssize_t moved; size > 0; from += moved, offset += (size_t)moved, size -= (size_t)moved) {
        moved = pwrite(drive->changed ? drive->changes : drive->file, from, size, (off_t)offset);
        if (moved < 0) {
            fail(drive->error, "%s: cannot write %s: %s", drive->path,
                 drive->changed ? "the temporary file of its changes" : "the drive",
                 strerror(errno));
            return;
        }
    }
}
