/* The first lines of a trace, from which its layout is found. */
#pragma once

#include "sim/input/file/lines.h"
#include "sim/input/forms/trace_layout.h"

struct sample_line {
    char *text;
    uint64_t number;
    bool is_record; /* as far as the detection has got */
};

/* Comments, blank lines and marked messages are left out. */
struct sample {
    const char *name;
    struct sample_line *lines, *end;
    size_t count, capacity;
    bool has_valgrind_banner;
};

/* Free the sample whether this fails or not. */
bool take_sample(struct source *source, const struct layout *layout, struct sample *sample,
                 struct error *error);
void free_sample(struct sample *sample);
