#include "sim/report/plot/scale.h"

#include "model/base/allocate.h"

#include <math.h>
#include <stdio.h>

#define MOST_TICKS        8
#define LOGARITHMIC_RATIO 100

static struct unit_text with_prefix(double value, double base, const char *const prefixes[4])
{
    struct unit_text result;
    int power = 0;

    for (; power < 3 && value >= base - 0.5; power++)
        value /= base;
    snprintf(result.text, sizeof result.text, value >= 100 ? "%.0f%s" : "%.3g%s", value,
             prefixes[power]);
    return result;
}

struct unit_text rounded(double value, enum unit unit)
{
    struct unit_text result;

    switch (unit) {
    case UNIT_BYTES:
        if (value < 10 << 20 && value >= 1 << 10 && fmod(value, 1 << 18) != 0) {
            snprintf(result.text, sizeof result.text, "%.5gK", value / 1024);
            return result;
        }
        return with_prefix(value, 1024, (const char *const[]){"", "K", "M", "G"});
    case UNIT_NS:
        return with_prefix(value, 1000,
                           (const char *const[]){value ? " ns" : "", " µs", " ms", " s"});
    case UNIT_SHARE:
        if (value > 0 && value < 1e-4)
            return (struct unit_text){"<0.01%"};
        snprintf(result.text, sizeof result.text, value < 0.01 ? "%.2g%%" : "%.3g%%", 100 * value);
        return result;
    default:
        if (value < 1e6 && value == floor(value))
            return format_count((uint64_t)value);
        return with_prefix(value, 1000, (const char *const[]){"", " k", " M", " G"});
    }
}

void scale_add_tick(struct scale *scale, double at, const char *text)
{
    scale->ticks =
        make_room(scale->ticks, scale->tick_count, &scale->tick_capacity, sizeof *scale->ticks);
    scale->ticks[scale->tick_count++] = (struct tick){at, copy_text(text)};
}

static void add_number_tick(struct scale *scale, double at)
{
    scale_add_tick(scale, at, rounded(at, scale->unit).text);
}

/* The least round distance between ticks that needs no more than MOST_TICKS of them. */
static double tick_step(double span, enum unit unit)
{
    double least = span / MOST_TICKS;

    if (unit == UNIT_COUNT || unit == UNIT_BYTES)
        least = fmax(least, 1);
    if (unit == UNIT_BYTES)
        return exp2(ceil(log2(least)));

    double decade = pow(10, floor(log10(least)));
    return decade * (least <= decade ? 1 : least <= 2 * decade ? 2 : least <= 5 * decade ? 5 : 10);
}

void scale_span(struct scale *scale, const char *title, enum unit unit, double to)
{
    *scale = (struct scale){title ? copy_text(title) : NULL, unit, .to = to > 0 ? to : 1};

    double step = tick_step(scale->to, unit);
    for (int i = 0; i * step <= scale->to * (1 + 1e-9); i++)
        add_number_tick(scale, i * step);
}

static void span_powers(struct scale *scale, const char *title, enum unit unit, double base,
                        double low, double high)
{
    int first = (int)floor(log(low) / log(base) + 1e-9);
    int last = (int)floor(log(high * 1.2) / log(base));
    int stride = 1 + (last - first) / 13;

    /* With a margin, so that the ticks and dots at both ends are inside. */
    *scale = (struct scale){format_text("%s (logarithmic)", title), unit, true,
                            .from = pow(base, first) / 1.06, .to = high * 1.25};
    for (int power = first; power <= last; power += stride)
        add_number_tick(scale, pow(base, power));
}

struct bounds {
    double left, right, bottom, top;
};

static struct bounds bounds_of(const struct chart *chart)
{
    struct bounds bounds = {.left = INFINITY, .bottom = INFINITY};

    for (size_t s = 0; s < chart->series_count; s++) {
        for (size_t p = 0; p < chart->series[s]->point_count; p++) {
            const struct point *point = &chart->series[s]->points[p];

            bounds = (struct bounds){fmin(bounds.left, point->x), fmax(bounds.right, point->x2),
                                     fmin(bounds.bottom, point->y), fmax(bounds.top, point->y2)};
        }
    }
    return bounds;
}

void chart_fit_x(struct chart *chart, const char *title, enum unit unit, bool logarithmic)
{
    struct bounds bounds = bounds_of(chart);

    if (logarithmic && bounds.left > 0 && bounds.right > bounds.left) {
        span_powers(&chart->x, title, unit, unit == UNIT_NS || unit == UNIT_NUMBER ? 10 : 2,
                    bounds.left, bounds.right);
    } else {
        /* A bar is followed by its value. */
        scale_span(&chart->x, title, unit, bounds.right * (chart->rows ? 1.3 : 1.02));
    }
}

void chart_fit_y(struct chart *chart, const char *title, enum unit unit)
{
    struct bounds bounds = bounds_of(chart);

    if (unit == UNIT_SHARE)
        scale_span(&chart->y, title, unit, fmin(1.02, bounds.top * 1.25));
    else if (bounds.bottom > 0 && bounds.top >= LOGARITHMIC_RATIO * bounds.bottom)
        span_powers(&chart->y, title, unit, 10, bounds.bottom, bounds.top);
    else
        scale_span(&chart->y, title, unit, bounds.top * 1.1);
}
