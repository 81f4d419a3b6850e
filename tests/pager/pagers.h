/* Variations on the example pager. */
#pragma once

#include "tests/os/scenario.h"

#define FIFO "examples/pagers/fifo.c"

/* The path of a copy of the example, with each odd word of `edits` replaced by the next. */
static inline const char *edited_fifo(const char *const *edits)
{
    const char *text = read_file(FIFO, NULL);

    for (; *edits; edits += 2) {
        const char *at = strstr(text, edits[0]);

        cr_assert(at, "the example has no '%s'", edits[0]);
        text = text_of("%.*s%s%s", (int)(at - text), text, edits[1], at + strlen(edits[0]));
    }
    return scratch_file("mine.c", text);
}

/* "mine.c:N:", for the first line of the example that holds `part`. */
static inline const char *line_with(const char *part)
{
    const char *text = read_file(FIFO, NULL), *at = strstr(text, part);
    unsigned line = 1;

    cr_assert(at, "the example has no '%s'", part);
    for (; text < at; text++)
        line += *text == '\n';
    return text_of("mine.c:%u:", line);
}
