/* What went wrong inside a run: data errors, failed expectations and leaks. */
#pragma once

#include "model/base/error.h"
#include "model/run.h"

#define MISMATCHES_SHOWN 5

/* Remembers the first few loads that returned the wrong byte. */
struct checks {
    struct observer observer;
    char *mismatches[MISMATCHES_SHOWN];
    size_t count;
};

void checks_attach(struct checks *checks, const struct run_view *run);
void checks_free(struct checks *checks);

/* After the run: fails the check, with the place of each remembered load, if any count is not 0. */
bool checks_pass(const struct checks *checks, const struct counters *counters, struct error *error);
