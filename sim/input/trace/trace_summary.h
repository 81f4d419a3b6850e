/* How one trace was read. The counts are those of the pass that got furthest. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

struct trace_summary {
    const char *name;
    const char *form;     /* "Valgrind lackey: operation, hexadecimal address, size; gzip" */
    const char *doubt;    /* what was assumed and the option that settles it, or NULL */
    bool page_numbers;    /* it names pages, not addresses */
    uint64_t other_lines; /* titles and tracers' messages; not comments or blank lines */
    uint64_t first_other_line;
};
