/* Lackey's trace of a program, as one process that ends as the program did. */
#pragma once

#include "sim/input/program/valgrind.h"

/* Takes over the stream of the log. */
struct reference_stream *lackey_stream_open(struct reference_stream *log, const char *name,
                                            const struct valgrind *valgrind);
