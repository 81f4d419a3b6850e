/* Turns what the user names on the command line into a workload. */
#pragma once

#include "model/workload.h"
#include "sim/input/forms/trace_options.h"
#include "sim/input/trace/trace_summary.h"

/* The processes start in the order of these members. The strings must outlive the input. */
struct input_request {
    const char *const *files; /* traces and scenarios; "-" is standard input */
    size_t file_count;
    const char *refs;              /* --refs, or NULL */
    const char *const *generators; /* each --generate */
    size_t generator_count;
    const char *const *program; /* what follows --, ending in NULL; or NULL */
    struct trace_options options;
    /* Set this if a trace will be opened more than once. A pipe or a traced program is then kept
     * in a temporary file; otherwise it streams, and a second pass is an error. */
    bool many_passes;
};

struct input;

/* Parses each scenario and detects the form of each trace. Returns NULL on a failure. */
struct input *input_load(const struct input_request *request, struct error *error);
void input_destroy(struct input *input);

const struct workload *input_workload(const struct input *input);

/* The checks that depend on the machine. Call it before each run, from any thread. */
bool input_check(const struct input *input, const struct config *config, struct error *error);

/* Every trace, those that scenarios replay included, and any scenario that has a title line.
 * The strings last as long as the input. */
size_t input_trace_count(const struct input *input);
struct trace_summary input_trace_summary(const struct input *input, size_t index);

/* From 0 to 1: how much has been read, or a negative number if the length is not known. */
double input_progress(const struct input *input);
