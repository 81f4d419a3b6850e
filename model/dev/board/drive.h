/* The contents of the guest's disk: a file of the user's. Unless that may be written, the guest's
 * writes go to a temporary file, so they take none of the host's memory. */
#pragma once

#include "model/base/error.h"
#include "model/types.h"

#define SECTOR_SIZE 512U

struct drive {
    const char *path; /* NULL: not open */
    int file, changes;
    uint8_t *changed; /* a bit for each sector that is in `changes`; NULL if `file` is written */
    uint64_t sectors; /* a last sector that the file only begins is filled with zeros */
    struct error *error;
};

/* A failure of the host's, now or in a transfer, goes to `error`. Close it in either case. */
bool drive_open(struct drive *drive, const char *path, bool writable, struct error *error);
void drive_close(struct drive *drive);

/* The bytes must be on the drive. A sector may be written in pieces, but is then written whole. */
void drive_read(struct drive *drive, uint64_t offset, uint8_t *to, uint64_t size);
void drive_write(struct drive *drive, uint64_t offset, const uint8_t *from, uint64_t size);
