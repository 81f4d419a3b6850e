/* Reference strings as textbooks print them: "7, 0, 1w, 2", on one line or on many. */
#pragma once

#include "sim/input/file/source.h"
#include "sim/input/forms/records.h"
#include "sim/input/forms/trace_layout.h"

/* A number, an operation, both, or something that has no place in a string. */
struct string_item {
    struct word text;
    struct word number; /* empty if there is none */
    enum operation op;  /* OP_UNKNOWN if there is none */
};

bool next_string_item(const struct layout *layout, const char **cursor, struct string_item *item);

/* The line without a label such as "Reference string:". NULL if more than items are left. */
const char *string_in_line(const struct layout *layout, const char *line);

/* The layout must outlive the reader. With no `mmu` it has no fast path. */
struct record_reader *read_page_string(struct source *source, const struct layout *layout,
                                       const struct mmu_config *mmu, struct error *error);
