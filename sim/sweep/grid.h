/* The runs of a sweep: one for each combination of the swept options' values. They are numbered
 * from 0, with the last axis changing fastest. */
#pragma once

#include "sim/options/command_line.h"
#include "sim/sweep/values.h"

struct axis {
    enum option_id option;
    struct values values;
    bool numeric;     /* every value is a count, a size or a time, or differs only in a parameter */
    size_t parameter; /* in the last case, where that parameter's value starts in each text */
    size_t stride;    /* runs from one value to the next */
};

struct grid {
    struct options base; /* what is not swept; not yet finished */
    /* Words come before numbers and --frames comes last, so a curve's runs are neighbours. */
    struct axis axes[OPTION_COUNT];
    size_t axis_count;
    size_t runs;
};

/* Checks each value, but not the combinations. Free the grid even if it fails. */
bool grid_init(struct grid *grid, const struct command_line *line, struct error *error);
void grid_free(struct grid *grid);

/* Takes over the values. */
bool grid_add_axis(struct grid *grid, enum option_id option, struct values values,
                   struct error *error);
/* NULL if the option is not swept. */
const struct axis *grid_axis(const struct grid *grid, enum option_id option);

/* The finished options of one run; false if they contradict each other. */
bool grid_options(const struct grid *grid, size_t run, struct options *options,
                  struct error *error);

/* "--policy fifo --frames 3", without the axis `except`, which may be NULL. The caller frees it. */
char *grid_describe(const struct grid *grid, size_t run, const struct axis *except);
/* Likewise, the settings that were given for all runs. */
char *grid_describe_base(const struct grid *grid);
/* Fails with `cause`, saying which run it is about. */
bool grid_blame(const struct grid *grid, size_t run, const struct error *cause,
                struct error *error);

static inline size_t axis_position(const struct axis *axis, size_t run)
{
    return run / axis->stride % axis->values.count;
}

static inline const char *axis_text(const struct axis *axis, size_t run)
{
    return axis->values.texts[axis_position(axis, run)];
}

static inline const char *axis_name(const struct axis *axis)
{
    return option_info(axis->option)->name;
}

/* The value at a position as a number, if it is one. A time is in nanoseconds. */
bool axis_number(const struct axis *axis, size_t position, double *number);
/* The positions from the least number to the greatest, for an axis of numbers. Free them. */
size_t *axis_order(const struct axis *axis);
