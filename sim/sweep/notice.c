#include "sim/sweep/notice.h"

#include "sim/host/units.h"

void notice_resuming(const struct sweep *sweep)
{
    if (sweep->done)
        notice("resuming: %s of %s runs are already done", format_count(sweep->done).text,
               format_count(sweep->grid.runs).text);
}

void notice_cannot_resume(const struct error *cause)
{
    notice("this sweep will not resume if it is interrupted: %s", cause->message);
}

void sweep_progress_start(struct sweep_progress *progress, const struct sweep *sweep)
{
    progress_start(&progress->line);
    progress->done_at_start = sweep->done;
}

void sweep_progress_show(struct sweep_progress *progress, const struct sweep *sweep)
{
    size_t made = sweep->done - progress->done_at_start, left = sweep->grid.runs - sweep->done;
    double seconds = progress_seconds(&progress->line);
    unsigned shown = (unsigned)(made ? seconds / (double)made * (double)left : seconds);

    progress_show(&progress->line, "%s of %s runs, %u:%02u %s", format_count(sweep->done).text,
                  format_count(sweep->grid.runs).text, shown / 60, shown % 60,
                  made ? "to go" : "so far");
}
