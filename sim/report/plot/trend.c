#include "sim/report/plot/trend.h"

#define STRETCHES 150

static bool is_due(const struct trend *trend, cycles_t at)
{
    return !trend->count || at - trend->samples[trend->count - 1].at > trend->interval;
}

/* The sample before a long gap is kept whether it is due or not: it says where a wait begins. */
static bool is_gap(const struct trend *trend, struct sample from, struct sample to)
{
    return to.at - from.at > 4 * trend->interval;
}

static void thin_out(struct trend *trend)
{
    struct sample *samples = trend->samples;

    trend->interval = samples[TREND_SAMPLES - 1].at / (TREND_SAMPLES / 2);
    trend->count = 0;
    for (size_t i = 0; i < TREND_SAMPLES; i++) {
        bool before_gap = i + 1 < TREND_SAMPLES && is_gap(trend, samples[i], samples[i + 1]);

        if (is_due(trend, samples[i].at) || before_gap)
            samples[trend->count++] = samples[i];
    }
}

static void keep(struct trend *trend, struct sample sample)
{
    trend->samples[trend->count++] = sample;
    if (trend->count == TREND_SAMPLES)
        thin_out(trend);
}

void trend_add(struct trend *trend, struct sample sample)
{
    if (!sample.per)
        return;
    if (trend->count && trend->latest.at > trend->samples[trend->count - 1].at &&
        is_gap(trend, trend->latest, sample))
        keep(trend, trend->latest);
    trend->latest = sample;
    if (is_due(trend, sample.at))
        keep(trend, sample);
}

static double ratio_between(struct sample from, struct sample to)
{
    return (double)(to.amount - from.amount) / (double)(to.per - from.per);
}

void trend_draw(const struct trend *trend, double factor, struct chart *chart)
{
    struct series *recent = chart_add_series(chart, "recent", STYLE_FAINT_LINE, 1);
    struct series *running = chart_add_series(
        chart, "since the start", trend->count > 40 ? STYLE_LINE : STYLE_DOTTED_LINE, 0);
    struct sample start = {0}, stretch = {0};
    cycles_t least = trend->latest.at / STRETCHES;

    for (size_t i = 0; trend->count && i <= trend->count; i++) {
        bool last = i == trend->count;
        struct sample sample = last ? trend->latest : trend->samples[i];

        series_add_point(running, (double)sample.at, factor * ratio_between(start, sample));
        if (sample.per > stretch.per &&
            (last || (sample.at - stretch.at >= least && trend->latest.at - sample.at >= least))) {
            series_add_point(recent, (double)stretch.at, factor * ratio_between(stretch, sample));
            series_add_point(recent, (double)sample.at, factor * ratio_between(stretch, sample));
            stretch = sample;
        }
    }
}

static void add_level(struct series *series, struct sample from, struct sample to)
{
    series_add_point(series, (double)from.at, ratio_between(from, to));
    series_add_point(series, (double)to.at, ratio_between(from, to));
}

void trend_draw_share(const struct trend *trend, struct chart *chart)
{
    struct series *mean = chart_add_series(chart, "mean", STYLE_FAINT_LINE, 1);
    struct series *steps = chart_add_series(chart, "at the time", STYLE_LINE, 0);
    struct sample step = {0}, previous = {0};
    cycles_t least = trend->latest.at / STRETCHES;

    for (size_t i = 0; trend->count && i <= trend->count; i++) {
        struct sample sample = i < trend->count ? trend->samples[i] : trend->latest;
        /* A long gap between two samples, such as a wait, is a step by itself. */
        bool gap = sample.at - previous.at > least;

        if (gap && previous.at > step.at) {
            add_level(steps, step, previous);
            step = previous;
        }
        if (sample.at > step.at && (i == trend->count || sample.at - step.at > least)) {
            add_level(steps, step, sample);
            step = sample;
        }
        previous = sample;
    }
    if (trend->count)
        add_level(mean, (struct sample){0}, trend->latest);
}
