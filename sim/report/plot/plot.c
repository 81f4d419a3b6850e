#include "sim/report/plot/plot.h"

#include "sim/host/words.h"
#include "sim/report/plot/gnuplot.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

bool plot_kind_named(const char *name, enum plot_kind *kind)
{
    int index = name ? word_place(word_of(name), PLOT_KINDS) : PLOT_AUTO;

    *kind = index < 0 ? PLOT_AUTO : (enum plot_kind)index;
    return index >= 0;
}

static bool ends_in(const char *path, const char *ending)
{
    const char *dot = strrchr(path, '.');

    return dot && strcasecmp(dot, ending) == 0;
}

enum plot_format plot_format_of(const char *path)
{
    return ends_in(path, ".png") ? PLOT_PNG : PLOT_SVG;
}

bool plot_check(const struct plot_request *request, struct error *error)
{
    struct error cause = {0};
    size_t size;

    if (!request->path)
        return true;
    if (!ends_in(request->path, ".svg") && !ends_in(request->path, ".png"))
        return fail(error, "--plot %s: the name must end in .svg or .png", request->path);
    free(gnuplot_picture(NULL, plot_format_of(request->path), &size, &cause));
    return !failed(&cause) || fail(error, "--plot %s: %s", request->path, cause.message);
}
