/* Telling comments and tracers' messages from records. */
#pragma once

#include "sim/input/forms/trace_layout.h"

enum line_kind { LINE_EMPTY /* or a comment */, LINE_MESSAGE, LINE_CONTENT };

/* Moves `line` past its indentation. */
enum line_kind classify_line(const struct layout *layout, const char **line);

/* For content that is no reference: whether it starts as tracers' messages do. */
bool reads_as_message(const char *line);
/* "Total", "Warning" and the like. */
bool opens_a_message(struct word word);

bool holds_address(const char *line);
/* It has an operation beside an address, whatever else is around them. */
bool looks_like_record(const char *line);
