/* A trace that can also say how it was read. */
#pragma once

#include "model/workload.h"
#include "sim/input/forms/trace_options.h"
#include "sim/input/trace/trace_summary.h"

struct input_trace {
    struct trace trace;
    const char *process_name;
    struct trace_summary (*summarize)(struct input_trace *trace);
    /* From 0 to 1, or negative if the length is not known. */
    double (*progress)(const struct input_trace *trace);
    /* NULL if nothing is known before the run. */
    bool (*check)(const struct input_trace *trace, const struct config *config,
                  struct error *error);
};

struct source;

/* These return NULL on a failure. The options' strings must outlive the trace. */

/* Takes over the source, even if it fails. */
struct input_trace *trace_from_source(struct source *source, const struct trace_options *options,
                                      struct error *error);
struct input_trace *trace_from_refs(const char *refs, const struct trace_options *options,
                                    struct error *error);
struct input_trace *trace_from_generator(const char *spec, struct error *error);
struct input_trace *trace_from_program(const char *const *arguments, bool many_passes,
                                       struct error *error);
