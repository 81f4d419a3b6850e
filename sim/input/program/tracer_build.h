/* Our Valgrind tool (tracer/), whose source is built into the program and compiled on first use. */
#pragma once

#include "model/base/error.h"

/* Its folder in the cache, which the caller frees; or NULL, and in a few words why not. */
char *tracer_build(struct error *why_not);
