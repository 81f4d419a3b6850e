/* The string that --refs gives: pages, unless --format says addresses. */
#pragma once

#include "sim/input/file/source.h"
#include "sim/input/forms/trace_layout.h"

/* Completes the layout that the options gave, and checks all of the string, which the source holds
 * too. Returns its form, for the caller to free, or NULL on a failure. */
char *settle_refs(struct source *source, const char *refs, struct layout *layout,
                  struct error *error);
