/* What mmulab says about itself, all of it drawn from the option table. */
#pragma once

#include "sim/options/subcommands.h"

#include <stdio.h>

/* "--tlb N" or "--walker hardware|software", and the help with its default. Free each. */
char *option_synopsis(const struct option_info *option);
char *option_description(const struct option_info *option);

void help_print_overview(FILE *out);
void help_print_subcommand(FILE *out, enum subcommand subcommand);

/* mmulab(1), in roff. */
void manual_print(FILE *out);
/* The options as the tables of docs/commands.md. */
void manual_print_tables(FILE *out);
/* A script for bash. */
void completion_print(FILE *out);
