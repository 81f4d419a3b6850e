/* A line on standard error that a long job keeps rewriting. It shows only on a terminal, and only
 * once the job has lasted a second. */
#pragma once

#include <stdbool.h>

struct progress {
    bool on_terminal, visible;
    double started, next; /* seconds */
};

void progress_start(struct progress *progress);
double progress_seconds(const struct progress *progress);
/* Cheap enough to call thousands of times a second; it redraws five times. */
void progress_show(struct progress *progress, const char *format, ...)
    __attribute__((format(printf, 2, 3)));
/* Before anything else is printed, and at the end. */
void progress_clear(struct progress *progress);

/* A message that stays, on standard error, after "mmulab: ". */
void notice(const char *format, ...) __attribute__((format(printf, 1, 2)));
