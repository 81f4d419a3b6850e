/* Watches a window of a run and tells it as steps, to --explain or to the player. Outside the
 * window it wants no frequent event, so it costs nothing there. */
#pragma once

#include "sim/report/story/step.h"

#define STORY_REFERENCES 500

struct story_request {
    /* References, counted from 1. With both 0: STORY_REFERENCES of them, from the start or, with
     * `after_warmup`, from EVENT_WARM. */
    uint64_t first, last;
    bool after_warmup;
    bool hex_pages;
};

struct listener {
    /* The step lasts only for the call. False ends the story. */
    bool (*hear)(struct listener *listener, const struct step *step);
};

struct story;

/* Before the run, on an engine that has probes. */
struct story *story_attach(const struct run_view *run, const struct story_request *request,
                           struct listener *listener);
const struct geometry *story_geometry(const struct story *story);
/* After the run: tells any last steps, and says whether references followed the window. */
bool story_finish(struct story *story);
/* Accepts NULL. */
void story_destroy(struct story *story);
