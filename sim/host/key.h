/* A key is a 64-bit digest of everything that a compiled file or a result depends on. It guards
 * against accidents, such as an edited trace or a half-written record, not against forgery. */
#pragma once

#include "model/types.h"

#define NEW_KEY 0

void key_add_number(uint64_t *key, uint64_t number);
void key_add_bytes(uint64_t *key, const void *bytes, size_t size);
/* NULL differs from every text. */
void key_add_text(uint64_t *key, const char *text);
/* The contents of an open file. */
void key_add_descriptor(uint64_t *key, int file);
/* The contents of a regular file, or of the Verilog files in a folder. */
void key_add_path(uint64_t *key, const char *path);
