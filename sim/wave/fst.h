/* Turns a VCD into GTKWave's compressed format, FST. */
#pragma once

#include "model/base/error.h"

#include <stdio.h>

struct fst;

/* Whether the converter is installed. */
bool fst_is_available(struct error *error);

/* Returns NULL on a failure. */
struct fst *fst_start(struct error *error);
/* Where to write the VCD. */
FILE *fst_input(const struct fst *fst);
/* Writes the result to `file`, unless that is NULL, and frees `fst`. Errors in writing to the FILE
 * stay in the FILE. */
bool fst_finish(struct fst *fst, FILE *file, struct error *error);
