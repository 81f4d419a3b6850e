/* A sweep's table, a row for each run. It does not depend on how or where the runs were made. */
#pragma once

#include "sim/sweep/sweep.h"

/* For people: a few columns, and a word on Belady's anomaly. */
void sweep_print_text(FILE *out, const struct sweep *sweep);
/* For programs: every column. */
void sweep_print_csv(FILE *out, const struct sweep *sweep);
void sweep_print_json(FILE *out, const struct sweep *sweep);
