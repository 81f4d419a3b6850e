#include "sim/report/plot/gnuplot.h"

#include "model/base/allocate.h"
#include "sim/host/system.h"
#include "sim/host/tool.h"
#include "sim/report/plot/gnuplot_script.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

static bool run_script(FILE *script, struct error *error)
{
    char *path = format_text("/dev/fd/%d", fileno(script)), *messages;
    bool done = tool_run(".", (const char *const[]){"gnuplot", "--default-settings", path, NULL},
                         &messages);

    if (!done)
        fail(error, "plots need gnuplot (Debian's gnuplot-nox): %s", messages);
    free(messages);
    free(path);
    return done;
}

static char *contents_of(FILE *file, size_t *size)
{
    fseek(file, 0, SEEK_END);
    *size = (size_t)ftell(file);
    rewind(file);

    char *bytes = allocate(*size + 1, 1);
    *size = fread(bytes, 1, *size, file);
    return bytes;
}

/* gnuplot inherits two files that have no names, so nothing can be left behind. */
char *gnuplot_picture(const struct chart *chart, enum plot_format format, size_t *size,
                      struct error *error)
{
    FILE *script = fdopen(memory_file(true), "w");
    FILE *picture = fdopen(memory_file(true), "r");
    char *bytes = NULL;

    if (script && picture) {
        fprintf(script, "set output '/dev/fd/%d'\n", fileno(picture));
        gnuplot_script_write(script, chart, format);
        fflush(script);
        if (run_script(script, error))
            bytes = contents_of(picture, size);
    } else {
        fail(error, "cannot make gnuplot's files: %s", strerror(errno));
    }
    if (script)
        fclose(script);
    if (picture)
        fclose(picture);
    return bytes;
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
