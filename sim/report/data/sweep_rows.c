#include "sim/report/data/sweep_rows.h"

#include "model/base/allocate.h"
#include "sim/host/figures.h"
#include "sim/host/quote.h"
#include "sim/host/words.h"
#include "sim/report/data/results.h"
#include "sim/sweep/designs.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const struct column known_columns[] = {
    {"references", "references", "References", .unit = UNIT_COUNT},
    {"page_faults", "faults", "Page faults", .unit = UNIT_COUNT},
    {"fault_rate", "fault rate", "Fault rate", .unit = UNIT_SHARE},
    {"disk_writes", "disk writes", "Pages written", .unit = UNIT_COUNT},
    {"tlb_hit_ratio", "TLB hits", "TLB hit ratio", .unit = UNIT_SHARE},
    {"eat_ns", "EAT", "Effective access time", .unit = UNIT_NS},
    {"cpu_utilization", "utilization", "Processor utilization", .unit = UNIT_SHARE},
    {"time_ns", "time", "Time to finish", .unit = UNIT_NS},
    {"fault_wait_ns", "fault wait", "Wait for each fault", .unit = UNIT_NS},
    {"eat_cycles", "EAT cycles", "Effective access time in cycles", .unit = UNIT_NUMBER},
    {"tlb_reach", "TLB reach", "TLB reach", .unit = UNIT_BYTES},
    {"page_table_bytes", "page tables", "Memory in page tables", .unit = UNIT_BYTES},
    {"lut4", "LUTs", "Area in four-input LUTs", .unit = UNIT_COUNT},
    {"ff", "flip-flops", "Flip-flops", .unit = UNIT_COUNT},
    {"mhz", "MHz", "Clock frequency in MHz", .unit = UNIT_NUMBER},
    {"mhz_estimated", "too large", "Too large to place", .unit = UNIT_COUNT},
    {"memory_waits", "memory waits", "Waits for memory", .unit = UNIT_COUNT},
    {"compacted_bytes", "compacted", "Bytes moved by compaction", .unit = UNIT_BYTES},
    {"external_fragmentation", "external frag.", "External fragmentation", .unit = UNIT_BYTES},
    {"internal_fragmentation", "internal frag.", "Internal fragmentation", .unit = UNIT_BYTES},
};

static json_t *results_of(const struct sweep *sweep, const struct result *result,
                          const struct config *config)
{
    const struct counters *counters = &result->counters;

    if (!sweep->counts_only) {
        json_t *results = counters_json(counters, config);

        if (sweeps_designs(sweep))
            json_object_set_new(results, "unbeaten", json_count(result->unbeaten));
        return results;
    }
    return json_pack("{so so sf}", "references", json_count(counters->references), "page_faults",
                     json_count(counters->page_faults), "fault_rate",
                     ratio(counters->page_faults, counters->references));
}

json_t *sweep_results(const struct sweep *sweep, size_t run)
{
    struct error error = {0};
    struct options options;

    grid_options(&sweep->grid, run, &options, &error);
    return results_of(sweep, &sweep->results[run], &options.config);
}

static json_t *flatten(json_t *results)
{
    json_t *by = json_object_get(results, "cycles_by");

    if (!by)
        return results;
#define X(NAME, name, meaning)                                                                     \
    json_object_set(results, "cycles_by_" #name, json_object_get(by, #name));
    CYCLE_USES(X)
#undef X
    json_object_del(results, "cycles_by");
    return results;
}

json_t *sweep_row(const struct sweep *sweep, size_t run)
{
    return flatten(sweep_results(sweep, run));
}

json_t *sweep_blank_row(const struct sweep *sweep)
{
    return flatten(results_of(sweep, &(struct result){0}, &sweep->grid.base.config));
}

double sweep_number(const struct sweep *sweep, size_t run, const char *key)
{
    json_t *row = sweep_row(sweep, run);
    double number = json_number_value(json_object_get(row, key));

    json_decref(row);
    return number;
}

char *axis_key(const struct axis *axis)
{
    char *key = copy_text(axis_name(axis));

    for (char *dash = key; (dash = strchr(dash, '-')); dash++)
        *dash = '_';
    return key;
}

struct column column_of(const char *key)
{
    for (size_t i = 0; i < COUNT_OF(known_columns); i++) {
        if (strcmp(known_columns[i].key, key) == 0)
            return known_columns[i];
    }
    return (struct column){key, key, key, .unit = UNIT_COUNT};
}

struct choice {
    struct column *columns;
    size_t count;
};

static void choose(struct choice *choice, const char *key, bool wanted)
{
    for (size_t i = 0; i < choice->count; i++)
        wanted &= strcmp(choice->columns[i].key, key) != 0;
    if (wanted)
        choice->columns[choice->count++] = column_of(key);
}

static uint64_t counter_at(const struct sweep *sweep, size_t run, size_t offset)
{
    return *(const uint64_t *)((const char *)&sweep->results[run].counters + offset);
}

static bool ever_differs(const struct sweep *sweep, size_t offset, uint64_t from)
{
    for (size_t run = 0; run < sweep->grid.runs; run++) {
        if (counter_at(sweep, run, offset) != from)
            return true;
    }
    return false;
}

/* One unit for a whole column, in which its least time is still above 1. */
static void choose_time_unit(const struct sweep *sweep, struct column *column)
{
    double least = INFINITY;

    for (size_t run = 0; run < sweep->grid.runs; run++)
        least = fmin(least, sweep_number(sweep, run, column->key));
    while (column->thousands < 3 && least >= pow(1000, column->thousands + 1))
        column->thousands++;
}

static bool ever_set(const struct sweep *sweep, const char *key)
{
    for (size_t run = 0; run < sweep->grid.runs; run++) {
        if (sweep_number(sweep, run, key) > 0)
            return true;
    }
    return false;
}

#define EVER(counter) ever_differs(sweep, offsetof(struct counters, counter), 0)

size_t sweep_columns(const struct sweep *sweep, struct column columns[MAX_COLUMNS])
{
    struct choice choice = {columns, 0};
    const char *plotted = sweep->grid.base.plot_kind;
    bool paged = sweep->grid.base.config.mmu.mode != MODE_BASE_LIMIT, timed = !sweep->counts_only;
    bool designs = sweeps_designs(sweep);
    json_t *blank = sweep_blank_row(sweep);

    choose(&choice, "references",
           ever_differs(sweep, offsetof(struct counters, references),
                        sweep->results[0].counters.references));
    choose(&choice, "page_faults", paged);
    choose(&choice, "fault_rate", paged && !designs);
    choose(&choice, "disk_writes", timed && paged && !designs);
    choose(&choice, "tlb_hit_ratio", timed && paged);
    choose(&choice, "memory_waits", !paged);
    choose(&choice, "external_fragmentation", !paged);
    choose(&choice, "compactions", !paged);
    choose(&choice, "lut4", designs);
    choose(&choice, "ff", designs);
    choose(&choice, "block_rams", designs && ever_set(sweep, "block_rams"));
    choose(&choice, "mhz", designs);
    choose(&choice, "mhz_estimated", designs && ever_set(sweep, "mhz_estimated"));
    choose(&choice, "eat_ns", timed && EVER(references));
    choose(&choice, "time_ns", !paged || EVER(context_switches));
    choose(&choice, "cpu_utilization", timed && !designs);
    choose(&choice, "unbeaten", designs);
    choose(&choice, "kills", EVER(kills));
    choose(&choice, "invalid_accesses", EVER(invalid_accesses));
    choose(&choice, "data_errors", EVER(data_errors));
    choose(&choice, "failed_expectations", EVER(failed_expectations));
    if (plotted && strcmp(plotted, "cycles") != 0)
        choose(&choice, plotted, json_object_get(blank, plotted));
    json_decref(blank);

    for (size_t i = 0; i < choice.count; i++) {
        if (columns[i].unit == UNIT_NS)
            choose_time_unit(sweep, &columns[i]);
    }
    return choice.count;
}

/* With a fixed number of decimals, so that the points line up down a column. */
static struct unit_text fixed(double value, int places, const char *unit)
{
    struct unit_text result;
    double scale = pow(10, places), scaled = round(value * scale);

    snprintf(result.text, sizeof result.text, "%.20s.%0*u%s",
             format_count((uint64_t)(scaled / scale)).text, places, (unsigned)fmod(scaled, scale),
             unit);
    return result;
}

struct unit_text column_text(const struct column *column, const json_t *row)
{
    static const char *const time_units[] = {" ns", " us", " ms", " s"};
    const json_t *value = json_object_get(row, column->key);

    if (word_is_in(word_of(column->key), "unbeaten mhz_estimated"))
        return json_integer_value(value) ? (struct unit_text){"yes"} : (struct unit_text){"-"};
    switch (column->unit) {
    case UNIT_SHARE:
        return fixed(100 * json_number_value(value), 2, "%");
    case UNIT_NS:
        return fixed(json_number_value(value) / pow(1000, column->thousands),
                     column->thousands ? 3 : 1, time_units[column->thousands]);
    case UNIT_NUMBER:
        return fixed(json_number_value(value), 2, "");
    case UNIT_BYTES:
        return format_size((uint64_t)json_integer_value(value));
    default:
        return format_count((uint64_t)json_integer_value(value));
    }
}

char *sweep_summary(const struct sweep *sweep)
{
    char *base = grid_describe_base(&sweep->grid);
    char *text = format_text("%s%s%s",
                             sweep->counts_only ? "LRU from stack distances, counts without timing"
                                                : counted(sweep->grid.runs, "run").text,
                             *base ? ", with " : "", base);

    free(base);
    return text;
}
