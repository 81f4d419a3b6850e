/* A chart in gnuplot's language. Users' text stands in it only as escapes. */
#pragma once

#include "sim/report/plot/chart.h"
#include "sim/report/plot/plot.h"

#include <stdio.h>

/* With no chart, the script only chooses the terminal. */
void gnuplot_script_write(FILE *file, const struct chart *chart, enum plot_format format);
