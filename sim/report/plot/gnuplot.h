/* Draws charts by running gnuplot. */
#pragma once

#include "sim/report/plot/chart.h"
#include "sim/report/plot/plot.h"

#include <stdio.h>

/* The picture's bytes and a zero after them, which the caller frees; NULL on a failure.
 * With no chart it only finds out whether gnuplot runs and has this format. */
char *gnuplot_picture(const struct chart *chart, enum plot_format format, size_t *size,
                      struct error *error);

/* Writes the picture in the format that the requested path ends in, and destroys the chart. */
bool gnuplot_draw(struct chart *chart, const struct plot_request *request, FILE *out,
                  struct error *error);
