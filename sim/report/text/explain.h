/* --explain: each translation step by step with its cycles, then the table of frames. */
#pragma once

#include "model/run.h"

#include <stdio.h>

/* Counted from the end of the warm-up. */
#define EXPLAINED_REFERENCES 500

struct explain;

/* The steps are printed as they happen. */
struct explain *explain_attach(const struct run_view *run, bool hex_pages, FILE *out);
/* After the run: prints the table. */
void explain_finish(struct explain *explain);
void explain_destroy(struct explain *explain);
