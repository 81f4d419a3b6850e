/* The far end of the guest's serial cable: standard input, and a stream for what it prints. */
#pragma once

#include "model/dev/board/uart.h"
#include "sim/host/progress.h"

#include <stdio.h>

/* A text to watch for in the output. */
struct marker {
    const char *text; /* NULL: none */
    size_t matched;
    bool seen;
};

struct console {
    FILE *out;
    struct progress *progress; /* which must give way to the guest's output */
    struct marker *markers;
    size_t marker_count;
    void (*on_marker)(struct console *console, const struct marker *marker);

    struct serial_port port;
    bool mid_line, unflushed;
    bool keyboard;
    bool impatient;  /* a pipe has kept the run waiting too long, and is now only polled */
    bool late_input; /* and it did bring something, so the run may not repeat */
    bool starved;    /* the guest last asked for input in vain, and some may yet come */
    uint8_t input[4096];
    size_t next, end;
};

/* Once the first group of members is filled in. */
void console_open(struct console *console);
/* Ends an unfinished line where more text is to follow it. */
void console_close(struct console *console, bool more_follows);

/* Shows an unfinished line. It is cheap when there is none. */
void console_flush(struct console *console);
/* While the guest has nothing to do: spares the host's processor if it is waiting for a person. */
void console_doze(struct console *console);
