/* The plots of a sweep. One swept option runs along the bottom, and each combination of the others
 * is a line. Where no swept option is a number, each run is a bar. */
#pragma once

#include "sim/report/plot/chart.h"
#include "sim/sweep/sweep.h"

/* Before the runs: whether this sweep can have the plot that --plot-kind names. */
bool sweep_chart_check(const struct sweep *sweep, struct error *error);

/* The key of the column that --plot-kind names or that suits the sweep; "cycles" stands for where
 * the cycles went. */
const char *sweep_chart_key(const struct sweep *sweep);

struct chart *sweep_chart(const struct sweep *sweep, const char *key);
