/* Numbers as people write them. Each parser takes the whole text, and returns NULL or else what is
 * wrong, worded to follow the text: "is not a size, such as 4096, 64K or 1.5M". */
#pragma once

#include "model/types.h"

/* Decimal, or hexadecimal after 0x. */
const char *parse_number(const char *text, uint64_t *number);
/* A number, or 1e6, or with K, M or G for powers of 1000. */
const char *parse_count(const char *text, uint64_t *count);
/* A number of bytes, or with K, M, G or T (also KB, KiB, ...) for powers of 1024, as in 1.5M. */
const char *parse_size(const char *text, uint64_t *bytes);
/* With ps, ns, us, ms or s, as in 0.1ms. Only 0 needs no unit. */
const char *parse_time(const char *text, picoseconds_t *time);
/* From 0 to 1, as in 0.25 or 25%. */
const char *parse_fraction(const char *text, double *fraction);

enum unit { UNIT_NUMBER, UNIT_COUNT, UNIT_BYTES, UNIT_NS, UNIT_SHARE };

/* Returned by value, so that printf("%s", format_size(n).text) needs no buffer. */
struct unit_text {
    char text[32];
};

/* With commas between the thousands. */
struct unit_text format_count(uint64_t count);
/* These two are exact, and parse back to the same value: "64K", "4097"; "20ns", "1.5ms". */
struct unit_text format_size(uint64_t bytes);
struct unit_text format_time(picoseconds_t time);
