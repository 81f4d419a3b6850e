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
#define CELL_ENDS       ",;|\t"
#define DOS_END_OF_FILE '\x1a'

struct lines {
    struct source *own_source; /* NULL if the source is the caller's */
    struct bytes *bytes;
    char *next, *end; /* the unread text; *end is NUL */
    bool drained, more_pieces, joins_quoted;
    uint64_t number;
    uint64_t joined; /* further lines that are part of the latest */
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
 * The search starts `length` bytes in. Returns where the line's text stops, or NULL on an error. */
static char *find_end_of_line(struct lines *lines, size_t length, struct error *error)
{
    for (;;) {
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

/* Inside a cell, a quote is written twice. */
static const char *closing_quote(const char *text, const char *end)
{
    for (; (text = memchr(text, '"', (size_t)(end - text))); text += 2) {
        if (text + 1 == end || text[1] != '"')
            return text;
    }
    return NULL;
}

static const char *open_quote_before(const char *line, const char *end)
{
    if (!memchr(line, '"', (size_t)(end - line)) || strchr("#%", line[strspn(line, " \t")]))
        return NULL;
    for (const char *at = line; (at = memchr(at, '"', (size_t)(end - at))); at++) {
        const char *opening = at;

        if ((at == line || strchr(CELL_ENDS, at[-1])) && !(at = closing_quote(at + 1, end)))
            return opening;
    }
    return NULL;
}

const char *open_quote_in(const char *line)
{
    return open_quote_before(line, line + strlen(line));
}

/* Where the row stops whose first line has this length. A quote that is never closed as a cell's
 * would be is a stray one, and joins nothing. */
static char *find_end_of_row(struct lines *lines, size_t first_length, struct error *error)
{
    size_t length = first_length;

    while (open_quote_before(lines->next, lines->next + length)) {
        const char *quote = NULL;

        while (!quote) {
            char *stop = lines->next[length] ? find_end_of_line(lines, length + 1, error) : NULL;

            if (!stop || (size_t)(stop - lines->next) > MAX_LINE_LENGTH)
                return failed(error) ? NULL : lines->next + first_length;
            quote = closing_quote(lines->next + length, stop);
            length = (size_t)(stop - lines->next);
        }
        if (quote[1] && !strchr(CELL_ENDS "\r\n", quote[1]))
            return lines->next + first_length;
    }
    for (char *at = lines->next + first_length; at < lines->next + length; at++) {
        lines->joined += *at == '\n' || (*at == '\r' && at[1] != '\n');
        if (*at == '\n' || *at == '\r')
            *at = ' ';
    }
    return lines->next + length;
}

void lines_join_quoted(struct lines *lines)
{
    lines->joins_quoted = true;
}

char *lines_next_piece(struct lines *lines, struct error *error)
{
    char *stop = find_end_of_line(lines, 0, error);

    lines->number += lines->joined;
    lines->joined = 0;
    if (stop && lines->joins_quoted && (size_t)(stop - lines->next) <= MAX_LINE_LENGTH)
        stop = find_end_of_row(lines, (size_t)(stop - lines->next), error);

    char *line = lines->next;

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
