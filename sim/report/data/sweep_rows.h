/* A sweep's results as rows of named numbers, and the few of them that people are shown. */
#pragma once

#include "sim/host/units.h"
#include "sim/sweep/sweep.h"

#define MAX_COLUMNS 24

/* The results of one run, nested as in --json. */
json_t *sweep_results(const struct sweep *sweep, size_t run);
/* The same with no nesting: cycles_by.walk is cycles_by_walk. */
json_t *sweep_row(const struct sweep *sweep, size_t run);
/* A row of zeros, with the keys that this sweep's rows have or will have. */
json_t *sweep_blank_row(const struct sweep *sweep);
double sweep_number(const struct sweep *sweep, size_t run, const char *key);

/* The name of a swept option's column: page_size. The caller frees it. */
char *axis_key(const struct axis *axis);

struct column {
    const char *key;
    const char *heading; /* over a table */
    const char *title;   /* over a plot */
    enum unit unit;
    unsigned thousands; /* a table shows a time in ns, us, ms or s for 0, 1, 2 or 3 */
};

/* For any key of a row. */
struct column column_of(const char *key);

/* The columns worth a look in this sweep. Returns how many. */
size_t sweep_columns(const struct sweep *sweep, struct column columns[MAX_COLUMNS]);
struct unit_text column_text(const struct column *column, const json_t *row);

/* "16 runs, with --mode sv39". The caller frees it. */
char *sweep_summary(const struct sweep *sweep);
