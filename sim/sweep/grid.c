#include "sim/sweep/grid.h"

#include "model/base/allocate.h"
#include "sim/host/units.h"

#include <stdlib.h>
#include <string.h>

/* In aging:bits=4:tick=9 and aging:bits=16:tick=9 it is where the 4 stands. 0 if there is none. */
static size_t varying_parameter(const struct values *values)
{
    const char *first = values->texts[0], *last = values->texts[values->count - 1];
    size_t start = 0;

    for (size_t i = 0; first[i] == last[i] && first[i]; i++)
        start = first[i] == '=' ? i + 1 : start;
    for (size_t i = 0; start && i < values->count; i++) {
        const char *text = values->texts[i];

        if (strncmp(text, first, start) != 0 ||
            strcmp(strchrnul(text + start, ':'), strchrnul(first + start, ':')) != 0)
            return 0;
    }
    return start;
}

static bool all_numbers(const struct axis *axis)
{
    double number;

    for (size_t i = 0; i < axis->values.count; i++) {
        if (!axis_number(axis, i, &number))
            return false;
    }
    return true;
}

static int rank_of(const struct axis *axis)
{
    return axis->option == OPTION_FRAMES ? 2 : axis->numeric;
}

bool grid_add_axis(struct grid *grid, enum option_id option, struct values values,
                   struct error *error)
{
    struct axis axis = {.option = option, .values = values};
    size_t place = grid->axis_count++;

    axis.parameter = varying_parameter(&values);
    axis.numeric = all_numbers(&axis);
    for (; place > 0 && rank_of(&grid->axes[place - 1]) > rank_of(&axis); place--)
        grid->axes[place] = grid->axes[place - 1];
    grid->axes[place] = axis;

    grid->runs = 1;
    for (size_t i = grid->axis_count; i-- > 0;) {
        grid->axes[i].stride = grid->runs;
        grid->runs *= grid->axes[i].values.count;
    }
    if (grid->runs <= MAX_RUNS)
        return true;
    return fail(error,
                "--%s brings the sweep to %s runs, but the most is %s; use fewer values, or a step "
                "as in 1..4096x2",
                option_info(option)->name, format_count(grid->runs).text,
                format_count(MAX_RUNS).text);
}

const struct axis *grid_axis(const struct grid *grid, enum option_id option)
{
    for (size_t i = 0; i < grid->axis_count; i++) {
        if (grid->axes[i].option == option)
            return &grid->axes[i];
    }
    return NULL;
}

static bool add_option(struct grid *grid, enum option_id option, const char *text,
                       struct error *error)
{
    struct values values = {0};

    if ((option_info(option)->traits & SWEEPABLE) && values_expand(&values, option, text, error) &&
        (values.count > 1 || strcmp(values.texts[0], text) != 0))
        return grid_add_axis(grid, option, values, error);
    values_free(&values);
    return !failed(error) && options_set(&grid->base, option, text, error);
}

static bool check_values(const struct grid *grid, const struct axis *axis, struct error *error)
{
    struct options scratch = grid->base;

    for (size_t i = 0; i < axis->values.count; i++) {
        if (!options_set(&scratch, axis->option, axis->values.texts[i], error))
            return false;
    }
    return true;
}

bool grid_init(struct grid *grid, const struct command_line *line, struct error *error)
{
    *grid = (struct grid){.runs = 1};
    options_init(&grid->base, SUBCOMMAND_SWEEP);
    for (enum option_id option = 0; option < OPTION_COUNT; option++) {
        if (line->values[option] && !add_option(grid, option, line->values[option], error))
            return false;
    }
    for (size_t i = 0; i < grid->axis_count; i++) {
        if (!check_values(grid, &grid->axes[i], error))
            return false;
    }
    return true;
}

void grid_free(struct grid *grid)
{
    for (size_t i = 0; i < grid->axis_count; i++)
        values_free(&grid->axes[i].values);
}

bool grid_options(const struct grid *grid, size_t run, struct options *options, struct error *error)
{
    *options = grid->base;
    for (const struct axis *axis = grid->axes; axis < grid->axes + grid->axis_count; axis++) {
        if (!options_set(options, axis->option, axis_text(axis, run), error))
            return false;
    }
    return options_finish(options, error);
}

/* Frees `text`. */
static char *append_option(char *text, enum option_id option, const char *value)
{
    const struct option_info *info = option_info(option);
    char *longer = format_text("%s%s--%s%c%s", text, *text ? " " : "", info->name,
                               info->type == VALUE_FLAG ? '=' : ' ', value);

    free(text);
    return longer;
}

char *grid_describe(const struct grid *grid, size_t run, const struct axis *except)
{
    char *text = copy_text("");

    for (const struct axis *axis = grid->axes; axis < grid->axes + grid->axis_count; axis++) {
        if (axis != except)
            text = append_option(text, axis->option, axis_text(axis, run));
    }
    return text;
}

char *grid_describe_base(const struct grid *grid)
{
    char *text = copy_text("");

    for (enum option_id option = 0; option < OPTION_COUNT; option++) {
        if (grid->base.given[option] && (option_info(option)->traits & SWEEPABLE) &&
            option != OPTION_GENERATE)
            text = append_option(text, option, grid->base.given[option]);
    }
    return text;
}

bool grid_blame(const struct grid *grid, size_t run, const struct error *cause, struct error *error)
{
    char *options = grid_describe(grid, run, NULL);

    (cause->status == STATUS_CHECK_FAILED ? fail_check : fail)(
        error, "%s%s%s%s", *options ? "with " : "", options, *options ? ": " : "", cause->message);
    free(options);
    return false;
}

static bool parameter_number(const char *text, double *number)
{
    char *end;

    *number = strtod(text, &end);
    return end != text && (*end == ':' || *end == '\0') && *number >= 0 && *number < 1e18;
}

bool axis_number(const struct axis *axis, size_t position, double *number)
{
    const char *text = axis->values.texts[position];
    enum value_type type = option_info(axis->option)->type;
    uint64_t value;

    if (axis->parameter)
        return parameter_number(text + axis->parameter, number);
    if ((type == VALUE_TIME || type == VALUE_DISK) && !parse_time(text, &value))
        *number = (double)value / 1000;
    else if ((type == VALUE_SIZE && !parse_size(text, &value)) ||
             (type == VALUE_COUNT && !parse_count(text, &value)))
        *number = (double)value;
    else
        return false;
    return true;
}

static int compare_positions(const void *first, const void *second, void *context)
{
    const double *numbers = context;
    double a = numbers[*(const size_t *)first], b = numbers[*(const size_t *)second];

    return (a > b) - (a < b);
}

size_t *axis_order(const struct axis *axis)
{
    size_t *order = allocate(axis->values.count, sizeof *order);
    double *numbers = allocate(axis->values.count, sizeof *numbers);

    for (size_t i = 0; i < axis->values.count; i++) {
        order[i] = i;
        axis_number(axis, i, &numbers[i]);
    }
    qsort_r(order, axis->values.count, sizeof *order, compare_positions, numbers);
    free(numbers);
    return order;
}
