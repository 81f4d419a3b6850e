/* The report of a run, for a person. A section appears only when it has something to say. */
#pragma once

#include "sim/options/options.h"
#include "sim/report/text/partition_bars.h"

struct report {
    FILE *out;
    const struct options *options;
    const struct config *config;
    const struct input *input;
    const struct machine *machine;
    const struct counters *counters;
    const struct layout *layout;
};

void report_print(const struct report *report);

/* Its parts, each in the file text_NAME.c. */
void report_setup(const struct report *report);
void report_activity(const struct report *report);
void report_processes(const struct report *report);
void report_formula(const struct report *report);
