/* A picture of some numbers, apart from how it is drawn. A chart owns copies of all its texts. */
#pragma once

#include "model/counters.h"
#include "sim/host/units.h"

#define CHART_COLORS 10
#define CHART_INK    CHART_COLORS /* one more, which no series shares */

struct tick {
    double at;
    char *text;
};

struct scale {
    char *title; /* may be NULL */
    enum unit unit;
    bool logarithmic;
    double from, to;
    struct tick *ticks;
    size_t tick_count, tick_capacity;
};

enum style { STYLE_LINE, STYLE_FAINT_LINE, STYLE_DOTTED_LINE, STYLE_DOT, STYLE_RING, STYLE_BOX };

/* A box reaches from (x, y) to (x2, y2). */
struct point {
    double x, y, x2, y2;
};

struct series {
    char *name; /* NULL keeps it out of the legend */
    enum style style;
    unsigned color;
    struct point *points;
    size_t point_count, point_capacity;
};

/* Words on the picture: centred on a box, or to the right of a point. */
struct caption {
    double x, y;
    bool on_box;
    char *text;
};

struct chart {
    char *title, *subtitle;
    struct scale x, y;
    size_t rows; /* of a bar chart; else 0 */
    struct series **series;
    size_t series_count, series_capacity;
    struct caption *captions;
    size_t caption_count, caption_capacity;
};

struct chart *chart_create(const char *title, const char *subtitle);
void chart_destroy(struct chart *chart);

struct series *chart_add_series(struct chart *chart, const char *name, enum style style,
                                unsigned color);
void series_add_point(struct series *series, double x, double y);
void series_add_box(struct series *series, double x, double y, double x2, double y2);
void chart_add_caption(struct chart *chart, double x, double y, bool on_box, const char *text);

/* Adds a row to a bar chart, below the others, and returns its y. */
double chart_add_row(struct chart *chart, const char *name);
void series_add_bar(struct series *series, double row, double from, double to);

static inline const char *chart_cycles_title(bool with_waits)
{
    return with_waits ? "Where the cycles went" : "Where the cycles went, without the waits";
}

/* As "#rrggbb". A use of cycles has the colour of its number. */
const char *chart_color(unsigned color);
