/* The player of a run's page: the steps of a window of the run, and the script that draws them. */
#pragma once

#include "sim/report/page/html.h"
#include "sim/report/story/story.h"

struct player;

/* What it holds. */
struct player_summary {
    uint64_t first, last; /* references; both 0 if the run never reached the window */
    bool full;            /* the window was cut short, to keep the page small */
};

/* Before the run, on an engine that has probes. */
struct player *player_attach(const struct run_view *run, const struct story_request *request);
/* After the run. */
struct player_summary player_write(struct player *player, struct html *page);
/* Accepts NULL. */
void player_destroy(struct player *player);
