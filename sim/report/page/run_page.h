/* --html: one self-contained page about a run. */
#pragma once

#include "sim/report/page/player.h"
#include "sim/report/plot/run_charts.h"

#include <jansson.h>

/* `results` is the object that --json prints. Without gnuplot the page has tables but no plots. */
struct player_summary run_page_write(FILE *out, struct player *player, struct run_charts *charts,
                                     const json_t *results);
