/* A file whose bytes go into the guest's RAM. */
#pragma once

#include "model/base/error.h"
#include "model/types.h"

struct guest_file {
    const char *path; /* NULL: not open */
    int descriptor;
    uint64_t size;
};

/* `role` is for messages, as in "the kernel". */
bool guest_file_open(struct guest_file *file, const char *path, const char *role,
                     struct error *error);
void guest_file_close(struct guest_file *file);

bool guest_file_read(const struct guest_file *file, uint64_t offset, void *to, uint64_t size,
                     struct error *error);
/* Whether the file has these bytes at that place. */
bool guest_file_has(const struct guest_file *file, uint64_t offset, const char *magic);

static inline bool guest_file_reaches(const struct guest_file *file, uint64_t offset, uint64_t size)
{
    return offset <= file->size && size <= file->size - offset;
}
