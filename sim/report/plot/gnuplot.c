#include "sim/report/plot/gnuplot.h"

#include "sim/host/tool.h"
#include "sim/report/plot/gnuplot_script.h"

#include <stdlib.h>
#include <string.h>

static const struct tool_need gnuplot = {"gnuplot", "drawing a plot", "gnuplot-nox", "gnuplot",
                                         .least = "5.4"};

/* gnuplot does not always say so in its exit status when it has given up. */
static bool is_whole(const struct tool_output *picture, enum plot_format format)
{
    const char *end = format == PLOT_SVG ? "</svg>" : "IEND";

    return memmem(picture->bytes, picture->size, end, strlen(end)) != NULL;
}

/* The script and the picture go through pipes, so no disk can fill and no file can be left. */
char *gnuplot_picture(const struct chart *chart, enum plot_format format, size_t *size,
                      struct error *error)
{
    if (!tool_require(&gnuplot, error))
        return NULL;

    struct tool *tool =
        tool_start(".", (const char *const[]){"gnuplot", "--default-settings", NULL});
    struct tool_output output;

    gnuplot_script_write(tool->input, chart, format);
    if (!tool_finish(tool, &output) || (chart && !is_whole(&output, format))) {
        fail(error, "gnuplot could not draw %s: %s", format == PLOT_SVG ? "an SVG" : "a PNG",
             output.messages);
        tool_output_free(&output);
        return NULL;
    }
    free(output.messages);
    *size = output.size;
    return output.bytes;
}

bool gnuplot_draw(struct chart *chart, const struct plot_request *request, FILE *out,
                  struct error *error)
{
    size_t size;
    char *picture = gnuplot_picture(chart, plot_format_of(request->path), &size, error);

    chart_destroy(chart);
    if (!picture)
        return false;
    fwrite(picture, 1, size, out);
    free(picture);
    return true;
}
