/* The lines of a text file, however it was saved: compressed or not; in UTF-8, UTF-16 or UTF-32,
 * with or without a byte-order mark; with any line ending, or none at the end. */
#pragma once

#include "sim/input/file/source.h"

#define MAX_LINE_LENGTH 65536U

struct lines;

/* "-" is standard input. Returns NULL on a failure. */
struct lines *lines_open(const char *path, struct error *error);
void lines_close(struct lines *lines);

/* The next line, without its ending. The caller may change it, and it lasts until the next call.
 * Returns NULL at the end, and also on an error, which it sets. */
char *lines_next(struct lines *lines, struct error *error);

/* The number of the latest line, from 1. */
uint64_t lines_number(const struct lines *lines);

/* As fail(), with "FILE:LINE: " of the latest line in front. */
bool lines_fail(const struct lines *lines, struct error *error, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* What follows is for the readers of traces. */

/* A pass over a source, which must outlive it. */
struct lines *lines_from(struct source *source, struct error *error);
struct bytes *lines_bytes(const struct lines *lines);

/* As lines_next(), but a line that is too long comes in pieces, cut at blanks or commas. */
char *lines_next_piece(struct lines *lines, struct error *error);
bool lines_has_more_pieces(const struct lines *lines);
bool lines_fail_too_long(const struct lines *lines, struct error *error);

/* From now on, a quoted cell with line breaks in it stays on one line, with blanks for them. That
 * line has the number of its first part. */
void lines_join_quoted(struct lines *lines);
/* The quote that opens a cell which this text does not close, or NULL. */
const char *open_quote_in(const char *line);

/* What ended the latest line: "\n", "\r\n", "\r" or "". */
const char *lines_ending(const struct lines *lines);

/* The text in the buffer that has not been returned yet. It ends with a NUL, and LINES_MARGIN
 * bytes on either side can be read, so a reader may take whole vectors from it. */
#define LINES_MARGIN 64U
const char *lines_unread(const struct lines *lines);
/* Moves on to `next`, which is `count` whole lines further. */
void lines_skip(struct lines *lines, const char *next, uint64_t count);
