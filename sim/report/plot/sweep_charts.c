#include "sim/report/plot/sweep_charts.h"

#include "model/base/allocate.h"
#include "sim/report/data/results.h"
#include "sim/report/data/sweep_rows.h"
#include "sim/report/plot/plot.h"
#include "sim/report/plot/scale.h"
#include "sim/sweep/designs.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define MOST_BARS   24
#define MOST_POINTS 2000
#define MOST_DOTS   40
#define MOST_NAMES  16

/* The key of the chart of EAT against LUTs */
#define AREA "area"

bool sweep_chart_check(const struct sweep *sweep, struct error *error)
{
    const char *name = sweep->grid.base.plot_kind;
    json_t *blank = sweep_blank_row(sweep);
    const char *key = sweep_chart_key(sweep);
    bool known = json_object_get(blank, strcmp(key, "busy") == 0 ? "cycles" : key);
    enum plot_kind kind;

    json_decref(blank);
    if (known)
        return true;
    if (strcmp(sweep_chart_key(sweep), AREA) == 0)
        return sweeps_designs(sweep) ||
               fail(error, "--plot-kind area needs each design's size; add --clock synth");
    if (sweep->counts_only)
        return fail(error, "--plot-kind %s: --lru-curve knows only faults and fault_rate", name);
    if (plot_kind_named(name, &kind))
        return fail(error, "--plot-kind %s shows a single run; use it with mmulab run", name);
    return fail(
        error,
        "--plot-kind %s: a sweep has no such plot; use eat, faults, cycles, busy, utilization "
        "or a column of --csv, such as tlb_hit_ratio",
        name);
}

static enum plot_kind suitable_kind(const struct sweep *sweep)
{
    const struct grid *grid = &sweep->grid;

    if (grid_axis(grid, OPTION_COPIES) || grid_axis(grid, OPTION_LOAD_CONTROL) ||
        grid->base.config.mmu.mode == MODE_BASE_LIMIT)
        return PLOT_UTILIZATION;
    if (sweep->counts_only || grid_axis(grid, OPTION_FRAMES) || grid_axis(grid, OPTION_MEMORY) ||
        (grid_axis(grid, OPTION_POLICY) && grid->axis_count == 1))
        return PLOT_FAULTS;
    return PLOT_EAT;
}

const char *sweep_chart_key(const struct sweep *sweep)
{
    static const char *const keys[] = {
        [PLOT_EAT] = "eat_ns",        [PLOT_FAULTS] = "page_faults",
        [PLOT_CYCLES] = "cycles",     [PLOT_UTILIZATION] = "cpu_utilization",
        [PLOT_BUSY] = "busy",         [PLOT_MEMORY] = "",
        [PLOT_EAT_BY_REFERENCE] = "",
    };
    enum plot_kind kind;

    if (!plot_kind_named(sweep->grid.base.plot_kind, &kind))
        return sweep->grid.base.plot_kind;
    if (kind == PLOT_AUTO && sweeps_designs(sweep))
        return AREA;
    return keys[kind == PLOT_AUTO ? suitable_kind(sweep) : kind];
}

/* The i-th of `shown` places spread evenly over `count`, both ends included. */
static size_t spread(size_t i, size_t shown, size_t count)
{
    return shown > 1 ? i * (count - 1) / (shown - 1) : 0;
}

/* "fifo, tlb 16": a number needs its option's name, and most words do not. `only` may be NULL. */
static char *name_by(const struct grid *grid, size_t run, const struct axis *except,
                     bool (*only)(const struct axis *axis))
{
    char *name = copy_text("");

    for (const struct axis *axis = grid->axes; axis < grid->axes + grid->axis_count; axis++) {
        enum option_id id = axis->option;
        bool plain = id == OPTION_POLICY || id == OPTION_MODE || id == OPTION_GENERATE ||
                     id == OPTION_LOAD_CONTROL;
        const char *value = axis_text(axis, run);

        if (axis == except || (only && !only(axis)))
            continue;

        char *longer =
            format_text("%s%s%s%s%s", name, *name ? ", " : "", plain ? "" : axis_name(axis),
                        plain ? "" : " ", strchr(value, '/') ? strrchr(value, '/') + 1 : value);
        free(name);
        name = longer;
    }
    return name;
}

static char *run_name(const struct grid *grid, size_t run, const struct axis *except)
{
    return name_by(grid, run, except, NULL);
}

static struct chart *start_chart(const struct sweep *sweep, const char *title, size_t shown,
                                 size_t count, const char *things)
{
    char *summary = sweep_summary(sweep);
    char *part = shown < count ? format_text(" (%zu of %zu %s)", shown, count, things) : NULL;
    char *heading = format_text("%s%s", title, part ? part : "");
    char *subtitle = format_text("%s · %s", sweep->subject, summary);
    struct chart *chart = chart_create(heading, subtitle);

    free(subtitle);
    free(heading);
    free(part);
    free(summary);
    return chart;
}

static double add_run_row(struct chart *chart, const struct grid *grid, size_t run)
{
    char *name = run_name(grid, run, NULL);
    double row = chart_add_row(chart, *name ? name : "the run");

    free(name);
    return row;
}

static struct chart *bar_chart(const struct sweep *sweep, struct column column)
{
    const struct grid *grid = &sweep->grid;
    size_t shown = min_u64(grid->runs, MOST_BARS);
    struct chart *chart = start_chart(sweep, column.title, shown, grid->runs, "runs");

    for (size_t i = 0; i < shown; i++) {
        size_t run = spread(i, shown, grid->runs);
        size_t color = grid->axis_count > 1 ? axis_position(&grid->axes[0], run) : 0;
        double row = add_run_row(chart, grid, run), value = sweep_number(sweep, run, column.key);

        series_add_bar(chart_add_series(chart, NULL, STYLE_BOX, (unsigned)color % CHART_COLORS),
                       row, 0, value);
        chart_add_caption(chart, value, row, false, rounded(value, column.unit).text);
    }
    chart_fit_x(chart, column.heading, column.unit, false);
    return chart;
}

static struct chart *cycles_chart(const struct sweep *sweep, bool with_waits)
{
    size_t runs = sweep->grid.runs, shown = min_u64(runs, MOST_BARS);
    struct chart *chart = start_chart(sweep, chart_cycles_title(with_waits), shown, runs, "runs");
    struct series *uses[CYCLE_USE_COUNT];

    for (unsigned use = 0; use < CYCLE_USE_COUNT; use++)
        uses[use] = chart_add_series(
            chart, cycle_use_name(use, sweep->grid.base.config.mmu.mode != MODE_BASE_LIMIT),
            STYLE_BOX, use);
    for (size_t i = 0; i < shown; i++) {
        size_t run = spread(i, shown, runs);
        const cycles_t *by = sweep->results[run].counters.cycles_by;
        double row = add_run_row(chart, &sweep->grid, run), sum = 0;

        for (unsigned use = 0; use < CYCLE_USE_COUNT; use++) {
            if (!by[use] || (!with_waits && is_waiting(use)))
                continue;
            series_add_bar(uses[use], row, sum, sum + (double)by[use]);
            sum += (double)by[use];
        }
        chart_add_caption(chart, sum, row, false, rounded(sum, UNIT_COUNT).text);
    }
    chart_fit_x(chart, "cycles", UNIT_COUNT, false);
    return chart;
}

/* The option that the column is usually plotted against, or else the one with the most values. */
static const struct axis *bottom_axis(const struct grid *grid, const char *key)
{
    const struct axis *best = NULL, *usual = NULL;

    if (strcmp(key, "page_faults") == 0)
        usual = grid_axis(grid, OPTION_FRAMES);
    if (strcmp(key, "cpu_utilization") == 0)
        usual = grid_axis(grid, OPTION_COPIES);
    for (const struct axis *axis = grid->axes; axis < grid->axes + grid->axis_count; axis++) {
        if (!axis->numeric || axis->values.count < 2)
            continue;
        if (axis == usual)
            return axis;
        if (!best || axis->values.count >= best->values.count)
            best = axis;
    }
    return best;
}

struct bottom {
    const struct axis *axis;
    size_t *order;
    double factor; /* processes for each copy; else 1 */
};

static double bottom_value(const struct bottom *bottom, size_t rank)
{
    double number = 0;

    axis_number(bottom->axis, bottom->order[rank], &number);
    return number * bottom->factor;
}

/* Values that double look even on a logarithmic axis, and a long curve shows its knee there. */
static bool suits_logarithm(const struct bottom *bottom)
{
    size_t count = bottom->axis->values.count;
    double first = bottom_value(bottom, 0), last = bottom_value(bottom, count - 1);

    return first > 0 && last >= 8 * first &&
           (last > 128 * first || bottom_value(bottom, (count - 1) / 2) < 1.2 * sqrt(first * last));
}

static void add_line(struct chart *chart, const struct sweep *sweep, const struct bottom *bottom,
                     size_t line, struct series *anomalies, const char *key)
{
    const struct axis *axis = bottom->axis;
    size_t count = axis->values.count;
    size_t first = line / axis->stride * axis->stride * count + line % axis->stride;
    char *name = run_name(&sweep->grid, first, axis);
    struct series *series = chart_add_series(chart, *name ? name : NULL,
                                             count > MOST_DOTS ? STYLE_LINE : STYLE_DOTTED_LINE,
                                             (unsigned)chart->series_count - 1);

    for (size_t rank = 0; rank < count; rank++) {
        size_t run = first + bottom->order[rank] * axis->stride;
        bool ringed = sweep->results[run].better_with_less && strcmp(key, "page_faults") == 0;

        /* A long line is thinned more the further it goes, which suits both kinds of axis. */
        if (!ringed && rank + 1 < count && rank % (1 + rank / MOST_POINTS * 8) != 0)
            continue;

        double x = bottom_value(bottom, rank), y = sweep_number(sweep, run, key);
        series_add_point(series, x, y);
        if (ringed)
            series_add_point(anomalies, x, y);
    }
    free(name);
}

/* "frames", "processes", "--tlb", or for a parameter "aging:bits". The caller frees it. */
static char *bottom_title(const struct axis *axis)
{
    if (axis->parameter)
        return format_text("%.*s", (int)axis->parameter - 1, axis->values.texts[0]);
    if (axis->option == OPTION_COPIES)
        return copy_text("processes");
    return format_text("%s%s", axis->option == OPTION_FRAMES ? "" : "--", axis_name(axis));
}

static enum unit bottom_unit(const struct axis *axis)
{
    enum value_type type = option_info(axis->option)->type;

    if (axis->parameter)
        return UNIT_NUMBER;
    return type == VALUE_COUNT ? UNIT_COUNT : type == VALUE_SIZE ? UNIT_BYTES : UNIT_NS;
}

static struct chart *line_chart(const struct sweep *sweep, struct column column,
                                const struct axis *axis)
{
    bool copies = axis->option == OPTION_COPIES;
    char *across = bottom_title(axis);
    struct bottom bottom = {axis, axis_order(axis), copies ? (double)sweep->processes : 1};
    size_t lines = sweep->grid.runs / axis->values.count, shown = min_u64(lines, CHART_COLORS);
    char *title = format_text("%s against %s", column.title, across);
    struct chart *chart = start_chart(sweep, title, shown, lines, "lines");
    struct series *anomalies = chart_add_series(chart, "Belady's anomaly", STYLE_RING, CHART_INK);

    for (size_t i = 0; i < shown; i++)
        add_line(chart, sweep, &bottom, spread(i, shown, lines), anomalies, column.key);
    /* The rings go on top of the lines, and last in the legend. */
    memmove(chart->series, chart->series + 1, shown * sizeof(struct series *));
    chart->series[shown] = anomalies;

    chart_fit_x(chart, across, bottom_unit(axis), suits_logarithm(&bottom));
    chart_fit_y(chart, column.heading, column.unit);
    free(title);
    free(across);
    free(bottom.order);
    return chart;
}

static bool axis_is_of_contest(const struct axis *axis)
{
    return !axis_is_of_design(axis);
}

/* A dot for each design that runs against the run `first`, and a ring for the unbeaten. */
static void add_contest(struct chart *chart, const struct sweep *sweep, size_t first,
                        unsigned color, struct series *rings)
{
    const struct grid *grid = &sweep->grid;
    char *name = name_by(grid, first, NULL, axis_is_of_contest);
    struct series *dots = chart_add_series(chart, *name ? name : NULL, STYLE_DOT, color);

    for (size_t run = first; run < grid->runs && dots->point_count < MOST_POINTS; run++) {
        if (designs_contest(grid, run) != first)
            continue;

        double x = sweep_number(sweep, run, "lut4"), y = sweep_number(sweep, run, "eat_ns");
        char *design = name_by(grid, run, NULL, axis_is_of_design);
        bool unbeaten = sweep->results[run].unbeaten;
        /* Of designs that fall on one spot, only the first is named. */
        bool hidden = false;

        for (size_t i = 0; i < chart->caption_count; i++)
            hidden |= chart->captions[i].x == x && chart->captions[i].y == y;
        series_add_point(dots, x, y);
        if (unbeaten)
            series_add_point(rings, x, y);
        if (!hidden && chart->caption_count < MOST_NAMES &&
            (unbeaten || grid->runs <= MOST_NAMES)) {
            char *spaced = format_text(" %s", design);

            chart_add_caption(chart, x, y, false, spaced);
            free(spaced);
        }
        free(design);
    }
    free(name);
}

static struct chart *area_chart(const struct sweep *sweep)
{
    size_t contests = 0;
    double largest = 0;

    for (size_t run = 0; run < sweep->grid.runs; run++)
        contests += designs_contest(&sweep->grid, run) == run;

    size_t shown = min_u64(contests, CHART_COLORS);
    struct chart *chart =
        start_chart(sweep, "Effective access time against area", shown, contests, "settings");
    struct series *rings = chart_add_series(chart, "unbeaten", STYLE_RING, CHART_INK);

    for (size_t run = 0, color = 0; color < shown; run++) {
        if (designs_contest(&sweep->grid, run) == run)
            add_contest(chart, sweep, run, (unsigned)color++, rings);
    }
    for (size_t run = 0; run < sweep->grid.runs; run++)
        largest = fmax(largest, sweep_number(sweep, run, "lut4"));
    /* With room for the name of the largest */
    scale_span(&chart->x, "four-input LUTs", UNIT_COUNT, 1.4 * largest);
    chart_fit_y(chart, "EAT", UNIT_NS);
    return chart;
}

struct chart *sweep_chart(const struct sweep *sweep, const char *key)
{
    const struct axis *axis = bottom_axis(&sweep->grid, key);

    if (strcmp(key, AREA) == 0)
        return area_chart(sweep);
    if (strcmp(key, "cycles") == 0 || strcmp(key, "busy") == 0)
        return cycles_chart(sweep, strcmp(key, "cycles") == 0);
    return axis ? line_chart(sweep, column_of(key), axis) : bar_chart(sweep, column_of(key));
}
