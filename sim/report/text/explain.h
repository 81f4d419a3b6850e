/* --explain: each translation step by step with its cycles, and the table of frames. */
#pragma once

#include "sim/report/story/story.h"

#include <stdio.h>

struct explain;

/* The steps are printed as they happen, unless the table is to come first. */
struct explain *explain_attach(const struct run_view *run, const struct story_request *request,
                               bool table_first, FILE *out);
/* After the run, even one that failed: prints all that is left. */
void explain_finish(struct explain *explain);
void explain_destroy(struct explain *explain);
