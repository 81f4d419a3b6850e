#include "sim/report/plot/gnuplot_script.h"

#include "sim/host/figures.h"
#include "sim/host/quote.h"

#include <stdlib.h>
#include <string.h>

/* Lengths are in the pixels of the SVG. A PNG has twice as many. */
#define WIDTH         860
#define HEIGHT        480
#define TOP           80
#define BOTTOM        58
#define ROW_HEIGHT    30
#define LETTER_WIDTH  7.4
#define LONGEST_NAME  36 /* letters, in a legend or on an axis */
#define LONGEST_TITLE 112

#define TEXT_COLOR "textcolor rgb '#1c2430'"
#define SOFT_COLOR "textcolor rgb '#5b6675'"

struct script {
    FILE *file;
    enum plot_format format;
};

static bool starts_letter(char byte)
{
    return (byte & 0xc0) != 0x80;
}

static double name_width(const char *name)
{
    return LETTER_WIDTH * (double)min_u64((uint64_t)printed_width(name), LONGEST_NAME);
}

/* gnuplot runs `commands` and expands @macros even in strings, but before it reads escapes. Its
 * versions disagree on the length of an octal escape that starts with 0, and these do not. */
static void put_byte(const struct script *script, unsigned char byte)
{
    if (strchr("@\\`", byte))
        fprintf(script->file, "\\%o", byte);
    else
        fprintf(script->file, byte == '"' ? "\\%c" : "%c", byte);
}

/* A tick's text is a format, in which % must be doubled. */
static void put_string(const struct script *script, const char *text, size_t longest, bool tick)
{
    char *safe = printable(text);
    size_t letters = 0;

    fputc('"', script->file);
    for (const char *at = safe; *at; at++) {
        if (starts_letter(*at) && ++letters > longest) {
            fputs("…", script->file);
            break;
        }
        /* The SVG terminal lets "&#x" and "]]>" through, and neither is plain text in XML. */
        if (script->format == PLOT_SVG &&
            (strncmp(at, "&#x", 3) == 0 || (*at == ']' && at[1] == '>'))) {
            fprintf(script->file, "&#x%x;", *at);
            continue;
        }
        if (tick && *at == '%')
            put_byte(script, '%');
        put_byte(script, (unsigned char)*at);
    }
    fputc('"', script->file);
    free(safe);
}

static void put_terminal(const struct script *script, int height)
{
    fputs("set encoding utf8\n", script->file);
    if (script->format == PLOT_SVG)
        fprintf(script->file, "set terminal svg size %d,%d font 'sans-serif,13' name 'mmulab'",
                WIDTH, height);
    else
        fprintf(script->file,
                "set terminal pngcairo size %d,%d font 'Sans,13' fontscale 1.45 linewidth 2 "
                "pointscale 2.4",
                2 * WIDTH, 2 * height);
    fputs(" noenhanced rounded background '#ffffff'\n", script->file);
}

static double legend_width(const struct chart *chart)
{
    double width = 0;

    for (size_t i = 0; i < chart->series_count; i++) {
        const struct series *series = chart->series[i];

        if (series->name && series->point_count && 60 + name_width(series->name) > width)
            width = 60 + name_width(series->name);
    }
    return width;
}

static double y_axis_width(const struct chart *chart)
{
    double width = 0;

    for (size_t i = 0; i < chart->y.tick_count; i++) {
        if (name_width(chart->y.ticks[i].text) > width)
            width = name_width(chart->y.ticks[i].text);
    }
    return width + (chart->y.title ? 56 : 34);
}

static void put_heading(const struct script *script, const char *text, double y, const char *style)
{
    fputs("set label ", script->file);
    put_string(script, text, LONGEST_TITLE, false);
    fprintf(script->file, " at screen %g, %g %s\n", 20.0 / WIDTH, y, style);
}

static void put_frame(const struct script *script, const struct chart *chart, double height)
{
    double left = y_axis_width(chart) / WIDTH, right = 1 - (28 + legend_width(chart)) / WIDTH;
    double top = 1 - TOP / height, bottom = BOTTOM / height;

    fprintf(script->file,
            "set lmargin at screen %g\nset rmargin at screen %g\n"
            "set tmargin at screen %g\nset bmargin at screen %g\n"
            "set key at screen %g, %g left top Left reverse samplen 2 spacing 1.25 " TEXT_COLOR "\n"
            "set border %d back linecolor rgb '#aab2bd'\n"
            "set grid %s back linetype 1 linecolor rgb '#e6e9ee'\n"
            "set style fill solid noborder\nunset clip points\n",
            left, right, top, bottom, right + 12.0 / WIDTH, top, chart->rows ? 2 : 1,
            chart->rows ? "xtics" : "xtics ytics");
    put_heading(script, chart->title, 1 - 26 / height, "font ',18' " TEXT_COLOR);
    put_heading(script, chart->subtitle, 1 - 50 / height, SOFT_COLOR);
    if (chart->y.title) {
        fputs("set label ", script->file);
        put_string(script, chart->y.title, LONGEST_TITLE, false);
        fprintf(script->file, " at screen %g, %g center rotate by 90 " SOFT_COLOR "\n",
                26.0 / WIDTH, (top + bottom) / 2);
    }
    if (chart->x.title) {
        fputs("set label ", script->file);
        put_string(script, chart->x.title, LONGEST_TITLE, false);
        fprintf(script->file, " at screen %g, %g center " SOFT_COLOR "\n", (left + right) / 2,
                18 / height);
    }
}

static void put_scale(const struct script *script, char axis, const struct scale *scale)
{
    if (scale->logarithmic)
        fprintf(script->file, "set logscale %c\n", axis);
    fprintf(script->file, "set %crange [%.9e:%.9e]\n", axis, scale->from, scale->to);
    fprintf(script->file, "set %ctics nomirror scale 0 " TEXT_COLOR " (", axis);
    for (size_t i = 0; i < scale->tick_count; i++) {
        put_string(script, scale->ticks[i].text, LONGEST_NAME, true);
        fprintf(script->file, " %.9e%s", scale->ticks[i].at, i + 1 < scale->tick_count ? ", " : "");
    }
    fputs(")\n", script->file);
}

static void put_caption(const struct script *script, const struct caption *caption)
{
    fputs("set label ", script->file);
    put_string(script, caption->text, LONGEST_NAME, false);
    fprintf(script->file, " at %.9e, %.9e front %s\n", caption->x, caption->y,
            caption->on_box ? "center textcolor rgb '#ffffff'" : "offset 0.7, 0 " TEXT_COLOR);
}

static void put_style(const struct script *script, const struct series *series)
{
    static const char *const styles[] = {
        [STYLE_LINE] = "1:2 with lines linewidth 2.4",
        [STYLE_FAINT_LINE] = "1:2 with lines linewidth 1",
        [STYLE_DOTTED_LINE] = "1:2 with linespoints linewidth 2.2 pointsize 0.9",
        [STYLE_DOT] = "1:2 with points pointtype 7 pointsize 1.2",
        [STYLE_RING] = "1:2 with points linewidth 1.8 pointtype 6 pointsize 2",
        [STYLE_BOX] = "1:2:1:3:2:4 with boxxyerror",
    };
    /* gnuplot's numbers for a disc, a square, triangles and a diamond, filled and then hollow. */
    static const int shapes[] = {7, 5, 9, 13, 11, 6, 4, 8, 12, 10};

    fprintf(script->file, ", '-' using %s", styles[series->style]);
    if (series->style == STYLE_DOTTED_LINE) /* so that lines differ in more than colour */
        fprintf(script->file, " pointtype %d", shapes[series->color % COUNT_OF(shapes)]);
    fprintf(script->file, " linecolor rgb '%s' title ", chart_color(series->color));
    put_string(script, series->name ? series->name : "", LONGEST_NAME, false);
}

static void put_plot(const struct script *script, const struct chart *chart)
{
    fputs("plot NaN notitle", script->file);
    for (size_t i = 0; i < chart->series_count; i++) {
        if (chart->series[i]->point_count)
            put_style(script, chart->series[i]);
    }
    fputc('\n', script->file);
    for (size_t i = 0; i < chart->series_count; i++) {
        const struct series *series = chart->series[i];

        for (const struct point *p = series->points; p != series->points + series->point_count; p++)
            fprintf(script->file, "%.9g %.9g %.9g %.9g\n", p->x, p->y, p->x2, p->y2);
        if (series->point_count)
            fputs("e\n", script->file);
    }
}

void gnuplot_script_write(FILE *file, const struct chart *chart, enum plot_format format)
{
    const struct script *script = &(struct script){file, format};

    if (!chart) {
        put_terminal(script, HEIGHT);
        return;
    }

    size_t rows = max_u64(chart->rows, legend_width(chart) > 0 ? 6 : 2);
    int height = chart->rows ? TOP + BOTTOM + ROW_HEIGHT * (int)rows : HEIGHT;

    put_terminal(script, height);
    put_frame(script, chart, height);
    put_scale(script, 'x', &chart->x);
    put_scale(script, 'y', &chart->y);
    for (size_t i = 0; i < chart->caption_count; i++)
        put_caption(script, &chart->captions[i]);
    put_plot(script, chart);
}
