/* The first lines of a trace, from which its layout is found. */
#pragma once

#include "sim/input/file/lines.h"
#include "sim/input/forms/messages.h"

struct sample_line {
    char *text;
    uint64_t number;
    bool is_record; /* as far as the detection has got */
};

/* Comments, blank lines, marked messages and lines about processes are left out. */
struct sample {
    const char *name;
    struct sample_line *lines, *end;
    size_t count, capacity;
    char *comment;               /* the last above the first line, without its #; or NULL */
    unsigned switches, headings; /* "switch to 2"; "Process 2" */
    bool is_whole;               /* the file has no more lines */
};

/* Free the sample whether this fails or not. */
bool take_sample(struct source *source, const struct layout *layout, struct sample *sample,
                 struct error *error);
void free_sample(struct sample *sample);
