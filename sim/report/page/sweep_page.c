#include "sim/report/page/sweep_page.h"

#include "model/base/allocate.h"
#include "sim/report/data/sweep_rows.h"
#include "sim/report/page/html.h"
#include "sim/report/plot/scale.h"
#include "sim/report/plot/sweep_charts.h"
#include "sim/sweep/belady.h"

#include <stdlib.h>
#include <string.h>

#define MOST_ROWS 5000 /* a browser grows slow beyond this */

/* A click on a heading sorts by that column, and another reverses the order. */
static void put_best(struct html *page, const struct sweep *sweep, const char *name,
                     const char *key, double sign)
{
    size_t best = 0;
    double best_value = sweep_number(sweep, 0, key);

    for (size_t run = 1; run < sweep->grid.runs; run++) {
        double value = sweep_number(sweep, run, key);

        if (sign * value > sign * best_value) {
            best = run;
            best_value = value;
        }
    }

    char *options = grid_describe(&sweep->grid, best, NULL);
    html_tile(page, name, rounded(best_value, column_of(key).unit).text, options);
    free(options);
}

static void put_tiles(struct html *page, const struct sweep *sweep)
{
    fputs("<div class=tiles>\n", page->out);
    if (sweep->grid.base.config.mmu.mode != MODE_BASE_LIMIT)
        put_best(page, sweep, "Fewest faults", "page_faults", -1);
    if (sweep->counts_only) {
        put_best(page, sweep, "Most faults", "page_faults", 1);
    } else {
        put_best(page, sweep, "Lowest access time", "eat_ns", -1);
        put_best(page, sweep, "Highest access time", "eat_ns", 1);
        put_best(page, sweep, "Highest utilization", "cpu_utilization", 1);
    }
    fputs("</div>\n", page->out);
}

static void put_anomalies(struct html *page, const struct sweep *sweep)
{
    struct values sentences = belady_sentences(sweep);

    for (size_t i = 0; i < sentences.count; i++) {
        fputs(i ? "<br>" : "<p class=note>", page->out);
        html_text(page, sentences.texts[i]);
    }
    fputs(sentences.count ? "</p>\n" : "", page->out);
    values_free(&sentences);
}

static bool varies(const struct sweep *sweep, const char *key)
{
    double first = sweep_number(sweep, 0, key);

    for (size_t run = sweep->grid.runs - 1; run > 0; run--) {
        if (sweep_number(sweep, run, key) != first)
            return true;
    }
    return false;
}

static void put_charts(struct html *page, const struct sweep *sweep)
{
    static const char *const further[] = {"page_faults", "eat_ns", "tlb_hit_ratio", "cycles"};
    const char *first = sweep_chart_key(sweep);

    html_chart(page, sweep_chart(sweep, first));
    for (size_t i = 0; i < COUNT_OF(further) && !sweep->counts_only; i++) {
        if (strcmp(further[i], first) != 0 && varies(sweep, further[i]))
            html_chart(page, sweep_chart(sweep, further[i]));
    }
}

static void put_heading(struct html *page, const char *text, bool numeric)
{
    fputs(numeric ? "<th>" : "<th class=word>", page->out);
    html_element(page, "button", text);
}

static void put_cell(struct html *page, const char *text, double value, bool numeric)
{
    fprintf(page->out, "<td%s data-value=%.15g>", numeric ? "" : " class=word", value);
    html_text(page, text);
}

static void put_row(struct html *page, const struct sweep *sweep, size_t run,
                    const struct column *columns, size_t count)
{
    json_t *row = sweep_row(sweep, run);

    fputs(sweep->results[run].better_with_less ? "<tr class=marked title=\"Belady's anomaly\">"
                                               : "<tr>",
          page->out);
    for (size_t i = 0; i < sweep->grid.axis_count; i++) {
        const struct axis *axis = &sweep->grid.axes[i];
        double value = (double)axis_position(axis, run);

        if (axis->numeric)
            axis_number(axis, axis_position(axis, run), &value);
        put_cell(page, axis_text(axis, run), value, axis->numeric);
    }
    for (size_t i = 0; i < count; i++)
        put_cell(page, column_text(&columns[i], row).text,
                 json_number_value(json_object_get(row, columns[i].key)), true);
    fputs("</tr>\n", page->out);
    json_decref(row);
}

static void put_table(struct html *page, const struct sweep *sweep)
{
    struct column columns[MAX_COLUMNS];
    size_t count = sweep_columns(sweep, columns);

    fputs("<section><h2>Results</h2><div class=scroll><table id=runs><thead><tr>", page->out);
    for (size_t i = 0; i < sweep->grid.axis_count; i++)
        put_heading(page, axis_name(&sweep->grid.axes[i]), sweep->grid.axes[i].numeric);
    for (size_t i = 0; i < count; i++)
        put_heading(page, columns[i].heading, true);
    fputs("</tr></thead><tbody>\n", page->out);
    for (size_t run = 0; run < sweep->grid.runs && run < MOST_ROWS; run++)
        put_row(page, sweep, run, columns, count);
    fputs("</tbody></table></div>", page->out);
    if (sweep->grid.runs > MOST_ROWS)
        html_element_taking(page, "p class=soft",
                            format_text("These are the first %s rows; --csv has them all.",
                                        format_count(MOST_ROWS).text));
    fputs("</section>\n", page->out);
    html_sources(page, "script type=module", "page/sweep/*.js");
}

/* A preset, or a default that follows a swept option, may differ between runs as well. */
static void put_common_options(struct html *page, const struct sweep *sweep)
{
    json_t *common = NULL, *value;
    const char *key;
    void *next;

    for (size_t run = 0; run < sweep->grid.runs; run++) {
        struct error error = {0};
        struct options options;

        grid_options(&sweep->grid, run, &options, &error);

        json_t *config = options_json(&options);
        common = common ? common : json_copy(config);
        json_object_foreach_safe(common, next, key, value)
        {
            if (!json_equal(value, json_object_get(config, key)))
                json_object_del(common, key);
        }
        json_decref(config);
    }
    html_options(page, "Options of every run", common);
    json_decref(common);
}

void sweep_page_write(FILE *out, const struct sweep *sweep)
{
    struct html page = {.out = out};
    char *summary = sweep_summary(sweep);
    struct error failure = {0};

    html_begin(&page, "sweep", sweep->subject, summary);
    if (!sweep_checks_passed(sweep, &failure))
        html_element(&page, "p class=alarm", failure.message);
    put_tiles(&page, sweep);
    put_anomalies(&page, sweep);
    put_charts(&page, sweep);
    put_table(&page, sweep);
    if (!sweep->counts_only)
        put_common_options(&page, sweep);
    html_end(&page);
    free(summary);
}
