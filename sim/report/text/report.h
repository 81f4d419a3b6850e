/* The report of a run, for a person. A section appears only when it has something to say. */
#pragma once

#include "sim/options/options.h"
#include "sim/report/text/partition_bars.h"

struct report {
    FILE *out;
    const struct options *options;
    const struct config *config;
    const struct input *input; /* NULL if nothing was replayed */
    const struct run_view *run;
    const struct counters *counters;
    const struct memory_map *memory_map;
};

void report_print(const struct report *report);

/* Its parts, each in the file NAME.c. */
void report_setup(const struct report *report);
void report_work(const struct report *report);
void report_processes(const struct report *report);
void report_formula(const struct report *report);

/* Those of boot.c, and what they borrow. */
void report_guest(const struct report *report);
void report_privileges(const struct report *report);
void report_guest_work(const struct report *report);
void report_translation(const struct report *report);
/* A row of the table of cycles, unless there are none. */
void report_share(const struct report *report, const char *name, cycles_t cycles, const char *each);
