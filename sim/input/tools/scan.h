/* The steps of a grammar. Each passes over blanks, and moves `at` only if it finds its piece. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

const char *skip_blanks(const char *at);
bool at_end(const char *at);

/* In either case. A blank in the text stands for any run of blanks. */
bool take(const char **at, const char *text);
/* Moves past the first place where the text occurs. */
bool take_through(const char **at, const char *text);

/* A number must end where its word does, and fit in 64 bits. */
bool take_decimal(const char **at, uint64_t *value);
bool take_hex(const char **at, uint64_t *value); /* with 0x */
bool take_bare_hex(const char **at, uint64_t *value);
/* A decimal number after a letter, as in T3. */
bool take_tagged(const char **at, const char *tag, uint64_t *value);
