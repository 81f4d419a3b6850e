#include "sim/boot/console/console.h"

#include "sim/boot/console/terminal.h"

#include <errno.h>
#include <poll.h>
#include <string.h>
#include <unistd.h>

/* The run waits for a pipe, so that it repeats exactly however fast the writer is. But the writer
 * may itself be waiting for a prompt, or never write at all. */
enum { PATIENCE_MS = 5000, DOZE_MS = 2 };

enum { CONTROL_C = 0x03, CONTROL_BRACKET = 0x1d };

/* The longest start of the text that the output now ends with. */
static size_t match_after(const struct marker *marker, char next)
{
    for (size_t length = marker->matched + 1; length > 0; length--) {
        if (marker->text[length - 1] == next &&
            memcmp(marker->text, marker->text + marker->matched + 1 - length, length - 1) == 0)
            return length;
    }
    return 0;
}

static void watch(struct console *console, struct marker *marker, char next)
{
    if (!marker->text || marker->seen)
        return;
    marker->matched = match_after(marker, next);
    marker->seen = marker->text[marker->matched] == '\0';
    if (marker->seen)
        console->on_marker(console, marker);
}

void console_flush(struct console *console)
{
    if (console->unflushed)
        fflush(console->out);
    console->unflushed = false;
}

static void print(struct serial_port *port, uint8_t byte)
{
    struct console *console = CONTAINER_OF(port, struct console, port);

    progress_clear(console->progress);
    fputc(byte, console->out);
    console->mid_line = byte != '\n';
    console->unflushed = true;
    if (!console->mid_line)
        console_flush(console);
    for (size_t i = 0; i < console->marker_count; i++)
        watch(console, &console->markers[i], (char)byte);
}

static bool input_within(const struct console *console, int milliseconds)
{
    struct pollfd input = {.fd = STDIN_FILENO, .events = POLLIN};

    if (console->keyboard && !terminal_is_ours())
        input.fd = -1;
    return poll(&input, 1, milliseconds) > 0;
}

static int refill(struct console *console)
{
    bool patient = !console->keyboard && !console->impatient;

    console_flush(console);
    console->starved = !input_within(console, patient ? PATIENCE_MS : 0);
    if (console->starved) {
        console->impatient = !console->keyboard;
        return SERIAL_NOTHING;
    }

    ssize_t got = read(STDIN_FILENO, console->input, sizeof console->input);

    if (got <= 0)
        return got < 0 && (errno == EINTR || errno == EAGAIN) ? SERIAL_NOTHING : SERIAL_CLOSED;
    console->late_input = console->impatient;
    console->next = 0;
    console->end = (size_t)got;
    return 0;
}

static int next_byte(struct serial_port *port)
{
    struct console *console = CONTAINER_OF(port, struct console, port);
    int lack = console->next == console->end ? refill(console) : 0;

    if (lack)
        return lack;

    uint8_t byte = console->input[console->next++];

    return console->keyboard && byte == CONTROL_BRACKET ? CONTROL_C : byte;
}

void console_open(struct console *console)
{
    console->port = (struct serial_port){print, next_byte};
    console->keyboard = isatty(STDIN_FILENO);
    terminal_take();
}

void console_close(struct console *console, bool more_follows)
{
    terminal_restore();
    progress_clear(console->progress);
    if (console->mid_line && more_follows)
        fputc('\n', console->out);
    fflush(console->out);
}

void console_doze(struct console *console)
{
    console_flush(console);
    if (console->starved)
        input_within(console, DOZE_MS);
}
