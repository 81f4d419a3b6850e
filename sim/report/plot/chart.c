#include "sim/report/plot/chart.h"

#include "model/base/allocate.h"
#include "sim/report/plot/scale.h"

#include <stdlib.h>

#define BAR_THICKNESS 0.68

struct chart *chart_create(const char *title, const char *subtitle)
{
    struct chart *chart = allocate(1, sizeof *chart);

    chart->title = copy_text(title);
    chart->subtitle = copy_text(subtitle);
    return chart;
}

static void free_scale(struct scale *scale)
{
    for (size_t i = 0; i < scale->tick_count; i++)
        free(scale->ticks[i].text);
    free(scale->ticks);
    free(scale->title);
}

void chart_destroy(struct chart *chart)
{
    for (size_t i = 0; i < chart->series_count; i++) {
        free(chart->series[i]->name);
        free(chart->series[i]->points);
        free(chart->series[i]);
    }
    for (size_t i = 0; i < chart->caption_count; i++)
        free(chart->captions[i].text);
    free_scale(&chart->x);
    free_scale(&chart->y);
    free(chart->series);
    free(chart->captions);
    free(chart->title);
    free(chart->subtitle);
    free(chart);
}

struct series *chart_add_series(struct chart *chart, const char *name, enum style style,
                                unsigned color)
{
    struct series *series = allocate(1, sizeof *series);

    *series = (struct series){name ? copy_text(name) : NULL, .style = style, .color = color};
    chart->series = make_room(chart->series, chart->series_count, &chart->series_capacity,
                              sizeof(struct series *));
    chart->series[chart->series_count++] = series;
    return series;
}

void series_add_box(struct series *series, double x, double y, double x2, double y2)
{
    series->points = make_room(series->points, series->point_count, &series->point_capacity,
                               sizeof *series->points);
    series->points[series->point_count++] = (struct point){x, y, x2, y2};
}

void series_add_point(struct series *series, double x, double y)
{
    series_add_box(series, x, y, x, y);
}

void chart_add_caption(struct chart *chart, double x, double y, bool on_box, const char *text)
{
    chart->captions = make_room(chart->captions, chart->caption_count, &chart->caption_capacity,
                                sizeof *chart->captions);
    chart->captions[chart->caption_count++] = (struct caption){x, y, on_box, copy_text(text)};
}

double chart_add_row(struct chart *chart, const char *name)
{
    double row = (double)chart->rows++;

    scale_add_tick(&chart->y, row, name);
    chart->y.from = row + 0.6;
    chart->y.to = -0.6;
    return row;
}

void series_add_bar(struct series *series, double row, double from, double to)
{
    series_add_box(series, from, row - BAR_THICKNESS / 2, to, row + BAR_THICKNESS / 2);
}

const char *chart_color(unsigned color)
{
    /* Neighbours differ in lightness too, for the colour-blind and for print. White text can be
     * read on each. */
    static const char *const colors[CHART_COLORS + 1] = {
        "#2f6db5", "#e08a1e", "#8659b5", "#2a9d78", "#94653f", "#cf4a4a",
        "#3aa3c9", "#8a94a0", "#c965a5", "#7f952c", "#1c2430",
    };

    return colors[color];
}
