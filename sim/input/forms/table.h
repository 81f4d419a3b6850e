/* Text traces with one record on a line. */
#pragma once

#include "sim/input/file/source.h"
#include "sim/input/forms/records.h"
#include "sim/input/forms/trace_layout.h"

enum flaw { FLAW_NONE, FLAW_OP, FLAW_ADDRESS, FLAW_SIZE, FLAW_PROCESS, FLAW_EXTRA_FIELD };

enum flaw parse_record(const struct layout *layout, const struct fields *fields,
                       struct record *record);
/* For a line with a flaw: whether it is a damaged record, not a title or a message. */
bool resembles_record(const struct layout *layout, const char *line, const struct fields *fields);

/* The layout must outlive the reader. */
struct record_reader *read_table(struct source *source, const struct layout *layout,
                                 const struct mmu_config *mmu, struct error *error);
