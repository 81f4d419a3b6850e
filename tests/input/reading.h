/* Loads an input as the command line would, and plays its first trace with no machine behind it. */
#pragma once

#include "sim/input/load.h"
#include "tests/support/support.h"

#include <criterion/criterion.h>

struct reading {
    /* The first thousand, as "r1000 w2000 x400". [7] switches to process 7, [+7] starts it and
     * [-7] ends it. */
    const char *references;
    uint64_t count, records, by_op[3];
    uint64_t digest;                  /* of them all, in order */
    const char *form, *doubt, *error; /* "" if there is none */
    uint64_t other_lines, first_other_line;
};

struct config config_in_mode(enum mode mode, uint64_t page_size);

/* One pass. Only the references and the error are set. */
struct reading play_trace(struct trace *trace, const struct config *config);
struct reading read_first_trace(struct input_request request, struct config config);
/* These use sv48. The text goes into a file named t.trace. */
struct reading read_trace_file(const char *path);
struct reading read_trace_text(const char *text);
struct reading read_trace_text_with(const char *text, struct trace_options options);

void assert_reads_as(struct reading reading, const char *references);
void assert_same_references(struct reading reading, struct reading expected, const char *what);

struct example {
    const char *text, *references;
};

void assert_examples(const struct example *examples, size_t count);
