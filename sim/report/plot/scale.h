/* The range and the ticks of a chart's axes, and numbers rounded for the eye. */
#pragma once

#include "sim/host/units.h"
#include "sim/report/plot/chart.h"

/* To about three figures: "1.25 M", "64K", "10 ms", "97.5%". */
struct unit_text rounded(double value, enum unit unit);

void scale_add_tick(struct scale *scale, double at, const char *text);

/* After the series are in: titles the axis and makes it hold every point. It starts at 0, unless
 * it is logarithmic. */
void chart_fit_x(struct chart *chart, const char *title, enum unit unit, bool logarithmic);
/* This one turns logarithmic by itself when the values are orders of magnitude apart. */
void chart_fit_y(struct chart *chart, const char *title, enum unit unit);
/* A linear axis from 0 to `to`. */
void scale_span(struct scale *scale, const char *title, enum unit unit, double to);
