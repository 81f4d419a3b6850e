#include "sim/report/text/sweep_table.h"

#include "model/base/allocate.h"
#include "sim/host/figures.h"
#include "sim/host/quote.h"
#include "sim/report/data/sweep_rows.h"
#include "sim/sweep/belady.h"

#include <stdlib.h>
#include <string.h>

#define NUMBER_FORM (JSON_ENCODE_ANY | JSON_REAL_PRECISION(15))

struct layout {
    struct column columns[MAX_COLUMNS];
    size_t column_count;
    int column_widths[MAX_COLUMNS], axis_widths[OPTION_COUNT];
};

static void widen(int *width, const char *text)
{
    int needed = printed_width(text);

    *width = needed > *width ? needed : *width;
}

static void lay_out(const struct sweep *sweep, struct layout *layout)
{
    layout->column_count = sweep_columns(sweep, layout->columns);
    for (size_t i = 0; i < sweep->grid.axis_count; i++) {
        const struct axis *axis = &sweep->grid.axes[i];

        widen(&layout->axis_widths[i], axis_name(axis));
        for (size_t value = 0; value < axis->values.count; value++)
            widen(&layout->axis_widths[i], axis->values.texts[value]);
    }
    for (size_t i = 0; i < layout->column_count; i++)
        widen(&layout->column_widths[i], layout->columns[i].heading);
    for (size_t run = 0; run < sweep->grid.runs; run++) {
        json_t *row = sweep_row(sweep, run);

        for (size_t i = 0; i < layout->column_count; i++)
            widen(&layout->column_widths[i], column_text(&layout->columns[i], row).text);
        json_decref(row);
    }
}

static void print_cell(FILE *out, const char *text, int width, bool to_the_right)
{
    fprintf(out, "  %*s", to_the_right ? width - printed_width(text) : 0, "");
    print_padded(out, text, to_the_right ? 0 : width);
}

/* With no row, the headings. */
static void print_line(FILE *out, const struct grid *grid, const struct layout *layout, size_t run,
                       const json_t *row)
{
    for (size_t i = 0; i < grid->axis_count; i++) {
        const struct axis *axis = &grid->axes[i];

        print_cell(out, row ? axis_text(axis, run) : axis_name(axis), layout->axis_widths[i],
                   axis->numeric && !axis->parameter);
    }
    for (size_t i = 0; i < layout->column_count; i++) {
        const struct column *column = &layout->columns[i];

        print_cell(out, row ? column_text(column, row).text : column->heading,
                   layout->column_widths[i], true);
    }
}

/* Curves of more than a few rows are set apart. */
static bool starts_group(const struct grid *grid, size_t run)
{
    size_t length = grid->axis_count > 1 ? grid->axes[grid->axis_count - 1].values.count : 0;

    return length > 2 && run > 0 && run % length == 0;
}

void sweep_print_text(FILE *out, const struct sweep *sweep)
{
    struct layout layout = {0};
    struct values anomalies = belady_sentences(sweep);
    char *summary = sweep_summary(sweep), *title = format_text("%s: %s", sweep->subject, summary);

    lay_out(sweep, &layout);
    print_padded(out, title, 0);
    fputs("\n\n", out);
    print_line(out, &sweep->grid, &layout, 0, NULL);
    fputc('\n', out);
    for (size_t run = 0; run < sweep->grid.runs; run++) {
        json_t *row = sweep_row(sweep, run);

        fputs(starts_group(&sweep->grid, run) ? "\n" : "", out);
        print_line(out, &sweep->grid, &layout, run, row);
        fputs(sweep->results[run].better_with_less ? "  *\n" : "\n", out);
        json_decref(row);
    }
    for (size_t i = 0; i < anomalies.count; i++) {
        fputs(i ? "  " : "\n* ", out);
        print_padded(out, anomalies.texts[i], 0);
        fputc('\n', out);
    }
    values_free(&anomalies);
    free(title);
    free(summary);
}

static bool can_be_anomalous(const struct sweep *sweep)
{
    return grid_axis(&sweep->grid, OPTION_FRAMES) && !sweep->counts_only;
}

static void print_csv_line(FILE *out, const struct sweep *sweep, size_t run, bool headings)
{
    json_t *row = sweep_row(sweep, run), *value;
    const char *key, *comma = "";

    for (size_t i = 0; i < sweep->grid.axis_count; i++, comma = ",") {
        char *heading = axis_key(&sweep->grid.axes[i]);

        fputs(comma, out);
        csv_text(out, headings ? heading : axis_text(&sweep->grid.axes[i], run));
        free(heading);
    }
    if (can_be_anomalous(sweep))
        json_object_set_new(row, "belady_anomaly",
                            json_integer(sweep->results[run].better_with_less != NULL));
    json_object_foreach(row, key, value)
    {
        fputs(comma, out);
        comma = ",";
        if (headings)
            fputs(key, out);
        else
            json_dumpf(value, out, NUMBER_FORM);
    }
    fputc('\n', out);
    json_decref(row);
}

void sweep_print_csv(FILE *out, const struct sweep *sweep)
{
    print_csv_line(out, sweep, 0, true);
    for (size_t run = 0; run < sweep->grid.runs; run++)
        print_csv_line(out, sweep, run, false);
}

static json_t *run_json(const struct sweep *sweep, size_t run)
{
    json_t *object = json_object();
    struct error error = {0};
    struct options options;

    grid_options(&sweep->grid, run, &options, &error);
    for (const struct axis *axis = sweep->grid.axes;
         axis < sweep->grid.axes + sweep->grid.axis_count; axis++) {
        char *key = axis_key(axis);

        json_object_set_new(object, key,
                            axis->numeric && !axis->parameter ? option_json(&options, axis->option)
                                                              : json_text(axis_text(axis, run)));
        free(key);
    }
    json_object_update_new(object, sweep_results(sweep, run));
    if (can_be_anomalous(sweep))
        json_object_set_new(object, "belady_anomaly",
                            json_boolean(sweep->results[run].better_with_less));
    if (!sweep->counts_only)
        json_object_set_new(object, "config", options_json(&options));
    return object;
}

static void print_value(FILE *out, const char *before, json_t *value)
{
    fputs(before, out);
    json_dumpf(value, out, NUMBER_FORM);
    json_decref(value);
}

/* A run to a line, so that a million of them need not be in memory together. */
void sweep_print_json(FILE *out, const struct sweep *sweep)
{
    json_t *swept = json_array();

    for (size_t i = 0; i < sweep->grid.axis_count; i++) {
        char *key = axis_key(&sweep->grid.axes[i]);

        json_array_append_new(swept, json_string(key));
        free(key);
    }
    print_value(out, "{\n  \"workload\": ", json_text(sweep->subject));
    print_value(out, ",\n  \"swept\": ", swept);
    print_value(out, ",\n  \"timing\": ", json_boolean(!sweep->counts_only));
    for (size_t run = 0; run < sweep->grid.runs; run++)
        print_value(out, run ? ",\n    " : ",\n  \"runs\": [\n    ", run_json(sweep, run));
    fputs("\n  ]\n}\n", out);
}
