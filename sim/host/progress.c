#include "sim/host/progress.h"

#include "model/base/error.h"
#include "sim/host/quote.h"

#include <stdarg.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <time.h>
#include <unistd.h>

#define ERASE_LINE "\r\033[K"

static double now(void)
{
    struct timespec time;

    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + (double)time.tv_nsec / 1e9;
}

void progress_start(struct progress *progress)
{
    *progress = (struct progress){.on_terminal = isatty(STDERR_FILENO), .started = now()};
    progress->next = progress->started + 1;
}

double progress_seconds(const struct progress *progress)
{
    return now() - progress->started;
}

void progress_show(struct progress *progress, const char *format, ...)
{
    struct winsize window = {0};
    va_list arguments;
    char line[200];

    if (!progress->on_terminal || now() < progress->next)
        return;
    progress->next = now() + 0.2;
    progress->visible = true;

    va_start(arguments, format);
    vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);

    /* A line that wrapped could not be erased. */
    char *safe = printable(line);
    ioctl(STDERR_FILENO, TIOCGWINSZ, &window);
    fprintf(stderr, ERASE_LINE "%.*s", (window.ws_col ? window.ws_col : 80) - 1, safe);
    free(safe);
}

void progress_clear(struct progress *progress)
{
    if (progress->visible)
        fputs(ERASE_LINE, stderr);
    progress->visible = false;
}

void notice(const char *format, ...)
{
    char text[sizeof(struct error)];
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    fputs("mmulab: ", stderr);
    print_lines(stderr, text);
    fputc('\n', stderr);
}
