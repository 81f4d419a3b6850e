/* The values of a recording, each stored once and known by its number. Most of a scene is the same
 * as in the step before, so this is what keeps a page small. */
#pragma once

#include <jansson.h>
#include <stdio.h>

/* A zeroed one is empty. */
struct pool {
    json_t *numbers; /* by each value's JSON text, in order */
    size_t bytes;
};

/* Takes over the value, and returns its number as a new JSON integer. */
json_t *pool_intern(struct pool *pool, json_t *value);
/* As a JSON array. */
void pool_write(const struct pool *pool, FILE *out);
void pool_free(struct pool *pool);

/* Takes over the value. Its text has no <, so it can stand in a <script> whatever it holds. */
char *script_json(json_t *value);
