/* What the user asks of --plot. */
#pragma once

#include "model/base/error.h"
#include "sim/options/plot_kinds.h"

enum plot_format { PLOT_SVG, PLOT_PNG };

struct plot_request {
    const char *path; /* --plot, or NULL; it ends in .svg or .png */
    const char *kind; /* --plot-kind, or NULL */
};

/* False if `name` is none of PLOT_KINDS. NULL is PLOT_AUTO. */
bool plot_kind_named(const char *name, enum plot_kind *kind);

/* Before a run, so that none is wasted: checks the file's ending and that gnuplot is there. */
bool plot_check(const struct plot_request *request, struct error *error);

/* Of a path that plot_check has passed. */
enum plot_format plot_format_of(const char *path);
