/* A scenario's pmap, meminfo and vmstat, in the manner of Linux. */
#pragma once

#include "model/run.h"

#include <jansson.h>
#include <stdio.h>

struct inspection {
    struct observer observer;
    const struct run_view *run;
    const struct config *config;
    FILE *out;                 /* NULL: print nothing */
    json_t *printed;           /* an object for each command: command, process, cycle, text */
    struct counters at_vmstat; /* each vmstat covers the time since the one before */
};

void inspection_attach(struct inspection *inspection, const struct run_view *run, FILE *out);
void inspection_free(struct inspection *inspection);
