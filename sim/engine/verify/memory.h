/* A physical memory with every address, which costs only the words that are written. A zeroed one
 * is empty. */
#pragma once

#include "model/base/map.h"
#include "model/types.h"

struct sparse_memory {
    struct map words;
};

/* Up to 8 bytes, within an aligned 8. A byte that was never written reads as that of `blank`. */
uint64_t sparse_read(const struct sparse_memory *memory, paddr_t address, unsigned size,
                     uint64_t blank);
void sparse_write(struct sparse_memory *memory, paddr_t address, unsigned size, uint64_t value);
void sparse_clear(struct sparse_memory *memory);

static inline bool sparse_is_written(const struct sparse_memory *memory, paddr_t address)
{
    return sparse_read(memory, address, 1, 0) == sparse_read(memory, address, 1, UINT64_MAX);
}
