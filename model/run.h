/* A run as its reports see it, whichever processor makes it. That processor's machine embeds one
 * and fills it in. It is current in any observer, and after the run. */
#pragma once

#include "model/config.h"
#include "model/observer.h"

struct run_view {
    const struct config *config;
    const struct counters *counters;
    struct observers *observers; /* add one before the run, which it must outlive */
    struct engine *engine;       /* for a waveform */
    const struct ram *ram;
    const struct kernel *kernel; /* our own OS, for model/os/view.h; else NULL */
    const struct board *board;   /* in a boot, for sim/boot/board.h; else NULL */

    struct os_status (*status)(const struct run_view *run);
    /* The page that a frame holds, or NO_PAGE. Sets `*process` to its owner or to NULL. */
    page_t (*page_in)(const struct run_view *run, frame_t frame, const char **process);
    /* After the run: every process that started, in order of pid. There may be none. */
    const struct process_result *(*processes)(const struct run_view *run, size_t *count);
};

/* When an observer that only samples the counters should look. A boot has too many references. */
static inline enum event_kind run_sample_event(const struct run_view *run)
{
    return run->board ? EVENT_PROGRESS : EVENT_REFERENCE;
}

static inline struct os_status run_status(const struct run_view *run)
{
    return run->status(run);
}
