/* Text traces with one record on a line. */
#pragma once

#include "sim/input/file/source.h"
#include "sim/input/forms/records.h"
#include "sim/input/forms/trace_layout.h"

/* The layout must outlive the reader. */
struct record_reader *read_table(struct source *source, const struct layout *layout,
                                 const struct mmu_config *mmu, struct error *error);
