/* How each trace was read. An input of NULL has none. */
#pragma once

#include "sim/input/load.h"

#include <jansson.h>
#include <stdio.h>

/* The lines of the report that name each trace and its form. */
void traces_print_forms(FILE *out, const struct input *input);
/* A line for each assumption made, and for each trace with lines that were not references. */
void traces_print_notes(FILE *out, const struct input *input);
/* An object for each trace: name, form, doubt, other_lines. */
json_t *traces_json(const struct input *input);

/* Whether any trace names pages, not addresses. */
bool traces_name_pages(const struct input *input);
