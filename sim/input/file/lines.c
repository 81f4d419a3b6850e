#include "sim/input/file/lines.h"

#include "model/base/allocate.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define CAPACITY ((size_t)2 * MAX_LINE_LENGTH)

#define BYTE_ORDER_MARK "\xef\xbb\xbf"
#define NO_BREAK_SPACE  "\xc2\xa0"
#define DOS_END_OF_FILE '\x1a'

struct lines {
    struct source *own_source; /* NULL if the source is the caller's */
    struct bytes *bytes;
    char *next, *end; /* the unread text; *end is NUL */
    bool drained, more_pieces;
    uint64_t number;
    const char *ending;
    char buffer[LINES_MARGIN + CAPACITY + LINES_MARGIN];
};

struct lines *lines_from(struct source *source, struct error *error)
{
    struct bytes *bytes = source_start_pass(source, error);

    if (!bytes || !(bytes = decode_text(bytes, error)))
        return NULL;

    struct lines *lines = allocate(1, sizeof *lines);

    lines->bytes = bytes;
    lines->next = lines->end = lines->buffer + LINES_MARGIN;
    return lines;
}

struct lines *lines_open(const char *path, struct error *error)
{
    struct source *source = source_open(path, false, error);
    struct lines *lines = source ? lines_from(source, error) : NULL;

    if (!lines) {
        source_close(source);
        return NULL;
    }
    source_begin_last_pass(source);
    lines->own_source = source;
    return lines;
}

void lines_close(struct lines *lines)
{
    if (!lines)
        return;
    bytes_close(lines->bytes);
    source_close(lines->own_source);
    free(lines);
}

static bool refill(struct lines *lines, struct error *error)
{
    size_t kept = (size_t)(lines->end - lines->next);

    lines->next = memmove(lines->buffer + LINES_MARGIN, lines->next, kept);

    size_t count = bytes_read(lines->bytes, lines->next + kept, CAPACITY - kept, error);

    lines->end = lines->next + kept + count;
    *lines->end = '\0';
    lines->drained = count == 0;
    return !failed(error);
}

/* Reads on until the buffer holds a line with its whole ending, or more than a line may have.
 * Returns where the line's text stops, or NULL on an error. */
static char *find_end_of_line(struct lines *lines, struct error *error)
{
    for (size_t length = 0;;) {
        length += strcspn(lines->next + length, "\r\n");

        char *stop = lines->next + length;

        if (lines->drained || length > MAX_LINE_LENGTH || stop + (*stop == '\r') < lines->end)
            return stop;
        if (!refill(lines, error))
            return NULL;
    }
}

/* Blanks out what editors and web pages leave unseen in a text. */
static char *tidy(char *line)
{
    while (strncmp(line, BYTE_ORDER_MARK, 3) == 0)
        line += 3;
    for (char *space = line; (space = strstr(space, NO_BREAK_SPACE));)
        space[0] = space[1] = ' ';
    if (line[0] == DOS_END_OF_FILE && !line[1])
        line[0] = '\0';
    return line;
}

static char *cut_piece(struct lines *lines, struct error *error)
{
    char *piece = lines->next, *cut = piece + MAX_LINE_LENGTH;

    while (cut > piece && !strchr(" \t,;", *cut))
        cut--;
    if (cut == piece) {
        lines_fail_too_long(lines, error);
        return NULL;
    }
    *cut = '\0';
    lines->next = cut + 1;
    lines->ending = "";
    return tidy(piece);
}

char *lines_next_piece(struct lines *lines, struct error *error)
{
    char *stop = find_end_of_line(lines, error), *line = lines->next;

    if (!stop || line == lines->end)
        return NULL;
    lines->number += !lines->more_pieces;
    lines->more_pieces = (size_t)(stop - line) > MAX_LINE_LENGTH;
    if (lines->more_pieces)
        return cut_piece(lines, error);
    if (!*stop && stop < lines->end) {
        lines_fail(lines, error, "there is a NUL byte here, so the file is damaged or is not text");
        return NULL;
    }
    lines->ending = !*stop ? "" : *stop == '\n' ? "\n" : stop[1] == '\n' ? "\r\n" : "\r";
    lines->next = stop + strlen(lines->ending);
    *stop = '\0';
    return tidy(line);
}

char *lines_next(struct lines *lines, struct error *error)
{
    char *line = lines_next_piece(lines, error);

    if (!line || !lines->more_pieces)
        return line;
    lines_fail_too_long(lines, error);
    return NULL;
}

bool lines_has_more_pieces(const struct lines *lines)
{
    return lines->more_pieces;
}

uint64_t lines_number(const struct lines *lines)
{
    return lines->number;
}

const char *lines_ending(const struct lines *lines)
{
    return lines->ending;
}

struct bytes *lines_bytes(const struct lines *lines)
{
    return lines->bytes;
}

const char *lines_unread(const struct lines *lines)
{
    return lines->next;
}

void lines_skip(struct lines *lines, const char *next, uint64_t count)
{
    lines->next += next - lines->next;
    lines->number += count;
}

bool lines_fail(const struct lines *lines, struct error *error, const char *format, ...)
{
    char cause[sizeof error->message];
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    return fail(error, "%s:%" PRIu64 ": %s", lines->bytes->name, lines->number, cause);
}

bool lines_fail_too_long(const struct lines *lines, struct error *error)
{
    return lines_fail(lines, error, "the line is longer than the limit of 64 KiB; break it up");
}
