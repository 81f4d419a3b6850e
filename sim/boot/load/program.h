/* A kernel or a firmware, as segments of its file and the places where they go. */
#pragma once

#include "sim/boot/load/guest_file.h"
#include "sim/boot/load/symbols.h"

struct segment {
    uint64_t offset, file_size;
    vaddr_t va;
    paddr_t pa;
    uint64_t size; /* in memory, where zeros follow the file's bytes */
};

struct program {
    struct guest_file file;
    struct segment *segments;
    size_t count, capacity;
    paddr_t entry;
    bool position_independent;
    struct symbols symbols;
};

void program_add(struct program *program, struct segment segment);
void program_free(struct program *program);

/* The segment that holds an address, or NULL. */
const struct segment *program_segment_at(const struct program *program, paddr_t pa);
/* Where a symbol's address is in the RAM. One in no segment is taken to be physical already. */
paddr_t program_physical(const struct program *program, vaddr_t va);
