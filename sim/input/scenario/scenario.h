/* Scenario files: the processes and programs of a small multiprogrammed system. */
#pragma once

#include "sim/input/file/source.h"
#include "sim/input/forms/records.h"
#include "sim/input/trace/input_trace.h"

/* One for each file that `trace` commands name, however many of them do. */
struct replayed_trace {
    char *path;
    char *format, *radix; /* the command's own settings, or NULL */
    struct input_trace *trace;
};

struct scenario {
    char *name;
    struct program **programs;
    size_t program_count, program_capacity;
    struct replayed_trace *traces;
    size_t trace_count, trace_capacity;
    struct other_lines titles;
};

/* By its name, or else by its first two commands. */
bool is_scenario(struct source *source);

/* The options are for the traces that it replays. Returns NULL on a failure. */
struct scenario *scenario_read(struct source *source, const struct trace_options *options,
                               struct error *error);
void scenario_destroy(struct scenario *scenario);

/* Finds what this machine cannot do: addresses it lacks, pages it does not have, and so on. */
bool scenario_check(const struct scenario *scenario, const struct config *config,
                    struct error *error);
