/* All that a sweep's runs read, parsed once into one file: the programs, and a tape of each trace.
 * A trace has a tape for each page size, since that splits its records, and a generated one also
 * for each seed and each --generate.
 *
 * The file holds, in order:
 *     the tapes
 *     the count of traces, and for each its name, whether it is generated, and its flags
 *     the count of tapes, and for each its key and offset
 *     the programs
 *     the offset of the count of traces */
#pragma once

#include "sim/input/load.h"
#include "sim/sweep/grid.h"

#include <stdio.h>

/* Writes the file, which has no name; NULL on a failure. `request` is the one that was loaded. */
FILE *recording_make(const struct grid *grid, const struct input *input,
                     const struct input_request *request, struct error *error);

/* Tells apart the tapes of one file. */
uint64_t tape_key(size_t trace, bool generated, const struct options *options);
