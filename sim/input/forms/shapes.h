/* The fast path of the table reader. Once a line has been parsed in full, any line that differs
 * from it only in its digits and its operation letter has the same shape, and is read with a few
 * vector operations. Whatever is unusual is left for the full parser. */
#pragma once

#include "model/workload.h"
#include "sim/input/forms/trace_layout.h"

struct shapes;

struct shapes *shapes_create(const struct layout *layout, const struct mmu_config *mmu);
void shapes_destroy(struct shapes *shapes);

/* From a line that is a valid record, and whose fields point into it. */
void shapes_learn(struct shapes *shapes, const char *line, const char *ending,
                  const struct fields *fields, enum operation op);

/* Makes one reference of each line, for as long as their shapes are known, and moves `text` past
 * them. The text must be as lines_unread() gives it. */
size_t shapes_read(const struct shapes *shapes, const char **text, struct reference *batch,
                   size_t room);
