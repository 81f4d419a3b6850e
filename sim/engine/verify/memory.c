#include "sim/engine/verify/memory.h"

#include "model/base/allocate.h"

#include <stdlib.h>

struct sparse_word {
    uint64_t value, written; /* the second is a mask */
};

uint64_t sparse_read(const struct sparse_memory *memory, paddr_t address, unsigned size,
                     uint64_t blank)
{
    const struct sparse_word *word = map_get(&memory->words, address / 8);
    uint64_t value = word ? word->value | (blank & ~word->written) : blank;

    return value >> address % 8 * 8 & UINT64_MAX >> (64 - 8 * size);
}

void sparse_write(struct sparse_memory *memory, paddr_t address, unsigned size, uint64_t value)
{
    struct sparse_word *word = map_get(&memory->words, address / 8);
    uint64_t shift = address % 8 * 8, mask = UINT64_MAX >> (64 - 8 * size) << shift;

    if (!word) {
        word = allocate(1, sizeof *word);
        map_put(&memory->words, address / 8, word);
    }
    word->value = (word->value & ~mask) | (value << shift & mask);
    word->written |= mask;
}

void sparse_clear(struct sparse_memory *memory)
{
    MAP_FOREACH (slot, &memory->words)
        free(slot->value);
    map_clear(&memory->words);
}
