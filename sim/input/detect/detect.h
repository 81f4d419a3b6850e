/* Finds how a text trace is laid out from the shape of its first lines. */
#pragma once

#include "sim/input/detect/sample.h"
#include "sim/input/forms/labels.h"

/* Fills in what the options left unknown. */
bool detect_layout(struct source *source, struct layout *layout, struct error *error);

/* The steps, in their order. Each returns whether it found what it looks for. */

/* Sets the delimiter, the header's line and a label for each column. A comment above the records
 * may give the labels too. */
bool detect_header(const struct sample *sample, struct layout *layout, enum label *labels);
bool detect_string(struct sample *sample, struct layout *layout);
bool detect_columns(struct sample *sample, struct layout *layout, enum label *labels);
