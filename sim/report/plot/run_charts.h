/* The plots of one run, and the observer that gathers what they show. */
#pragma once

#include "sim/report/data/memory_map.h"
#include "sim/report/plot/chart.h"
#include "sim/report/plot/plot.h"

#include <stdio.h>

struct run_charts;

/* What ran. */
struct run_subject {
    const char *title; /* read only if there are charts */
    bool one_trace;    /* and nothing else, so that LRU's faults follow from its references */
};

/* Before the run. `page` says that --html was given. Returns NULL if the plot cannot be drawn of
 * this run. The pointers must outlive the result. */
struct run_charts *run_charts_attach(const struct run_view *run, const struct memory_map *memory,
                                     struct run_subject subject, const struct plot_request *request,
                                     bool page, struct error *error);
void run_charts_destroy(struct run_charts *charts);

/* After the run, while its view lasts: writes the picture that was requested. */
bool run_charts_plot(struct run_charts *charts, FILE *out, struct error *error);

/* For a page: any of the charts, or NULL if this run has none of that kind. */
struct chart *run_charts_make(const struct run_charts *charts, enum plot_kind kind);
/* What ran, and on what machine, each in a few words. */
const char *run_charts_subject(const struct run_charts *charts);
const char *run_charts_setting(const struct run_charts *charts);
