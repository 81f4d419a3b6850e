/* A tool's command line, built word by word. A zeroed one is empty. */
#pragma once

#include <stddef.h>
#include <stdint.h>

struct invocation {
    char **words; /* ending with NULL */
    size_t count, capacity;
};

void invocation_add(struct invocation *command, const char *format, ...)
    __attribute__((format(printf, 2, 3)));
/* Adds each of the words, which are separated by spaces. */
void invocation_add_all(struct invocation *command, const char *words);
void invocation_clear(struct invocation *command);

void key_add_invocation(uint64_t *key, const struct invocation *command);
