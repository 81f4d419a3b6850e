/* Physical memory: one range of addresses, little-endian, zero until written. */
#pragma once

#include "model/base/error.h"
#include "model/types.h"

#include <string.h>

struct ram {
    uint8_t *bytes;
    paddr_t base;
    uint64_t size;
};

/* The host gives memory only to the parts that are written, so a large RAM costs nothing. */
bool ram_create(struct ram *ram, paddr_t base, uint64_t size, struct error *error);
/* How much of `wanted` bytes a RAM may take as room that a run might never use. It is all of them,
 * unless the host limits address space (ulimit -v) or will not promise more than it has. */
uint64_t ram_affordable(uint64_t wanted);
/* For a message: "raise ulimit -v, or " if there is such a limit, or else nothing. */
const char *ram_limit_advice(void);
void ram_destroy(struct ram *ram);
void ram_zero(struct ram *ram, paddr_t address, uint64_t size);

static inline bool ram_contains(const struct ram *ram, paddr_t address)
{
    return address - ram->base < ram->size;
}

/* Whether it holds all `size` bytes, whatever the two numbers are. */
static inline bool ram_holds(const struct ram *ram, paddr_t address, uint64_t size)
{
    return size <= ram->size && address - ram->base <= ram->size - size;
}

/* From here on, the address must be in the RAM. */
static inline uint8_t *ram_at(const struct ram *ram, paddr_t address)
{
    return ram->bytes + (address - ram->base);
}

/* A word has 4 or 8 bytes. */
static inline uint64_t ram_read_word(const struct ram *ram, paddr_t address, unsigned size)
{
    uint64_t word = 0;

    if (size == 8)
        memcpy(&word, ram_at(ram, address), 8);
    else
        memcpy(&word, ram_at(ram, address), 4);
    return word;
}

static inline void ram_write_word(struct ram *ram, paddr_t address, unsigned size, uint64_t word)
{
    if (size == 8)
        memcpy(ram_at(ram, address), &word, 8);
    else
        memcpy(ram_at(ram, address), &word, 4);
}
