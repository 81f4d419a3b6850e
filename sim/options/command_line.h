/* The command line, split into its parts. */
#pragma once

#include "sim/options/options.h"

struct command_line {
    enum subcommand subcommand;
    /* Each option's last value, not yet checked, or NULL. A bare flag has "on". */
    const char *values[OPTION_COUNT];
    const char **files;
    size_t file_count;
    const char **generators; /* every --generate */
    size_t generator_count;
    char **program; /* the words after --, ending with NULL; NULL if there is no -- */
    bool help;

    /* All of it as typed, from the program's name on. */
    int argc;
    char **argv;
};

/* Refuses options that are unknown, lack a value or belong to another command. */
bool command_line_parse(struct command_line *line, enum subcommand subcommand, int argc,
                        char **argv, struct error *error);
void command_line_free(struct command_line *line);

/* options_init, options_set for each value, and options_finish. */
bool command_line_options(const struct command_line *line, struct options *options,
                          struct error *error);

/* What to pass to input_load. It points into both arguments. */
struct input_request command_line_input(const struct command_line *line,
                                        const struct options *options);
