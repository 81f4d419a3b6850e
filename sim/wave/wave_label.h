/* Texts for waveforms. One that starts with a colour is drawn in a box of that colour, and an
 * empty one as a plain line. */
#pragma once

#include <stdarg.h>
#include <stdio.h>

/* In GTKWave's notation. */
#define PAINT_GREEN  "?DarkGreen?"
#define PAINT_BLUE   "?RoyalBlue4?"
#define PAINT_AMBER  "?DarkOrange4?"
#define PAINT_PURPLE "?DarkMagenta?"
#define PAINT_RED    "?DarkRed?"
#define PAINT_TEAL   "?DarkCyan?"
#define PAINT_GREY   "?gray25?"

/* A text that is put together on the spot. */
struct label {
    const char *text; /* NULL is empty */
    char buffer[96];
};

__attribute__((format(printf, 2, 3))) static inline void set_label(struct label *label,
                                                                   const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(label->buffer, sizeof label->buffer, format, arguments);
    va_end(arguments);
    label->text = label->buffer;
}
