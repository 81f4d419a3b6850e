/* --html: one self-contained page about a sweep. */
#pragma once

#include "sim/sweep/sweep.h"

/* Without gnuplot the page has its tables but no plots. */
void sweep_page_write(FILE *out, const struct sweep *sweep);
