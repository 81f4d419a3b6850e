/* Swap space: which blocks of the swap file are in use. The file grows as they are needed. */
#pragma once

#include "model/base/bitmap.h"
#include "model/dev/swap_file.h"

struct kernel;

struct swap {
    struct swap_file file;
    struct bitmap blocks;
    block_t limit;    /* from --swap-size, and from the bits that a PTE has for a block */
    block_t next_run; /* where the search for neighbouring blocks goes on */
};

bool swap_create(struct kernel *kernel, uint64_t most_blocks);
void swap_destroy(struct kernel *kernel);

/* Returns the first of `count` neighbouring blocks, or NO_BLOCK. */
block_t swap_allocate(struct kernel *kernel, uint64_t count);
void swap_release(struct kernel *kernel, block_t first, uint64_t count);

/* Each moves bytes from the start of a block on, and takes no simulated time. */
void swap_read(struct kernel *kernel, block_t first, uint64_t bytes, paddr_t to);
void swap_write(struct kernel *kernel, block_t first, uint64_t bytes, paddr_t from);
