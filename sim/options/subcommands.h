/* The name and the help of each command. */
#pragma once

#include "sim/options/option_table.h"

struct subcommand_info {
    const char *name, *operands, *summary;
    const char *details;
    const char *examples; /* a line each */
};

const struct subcommand_info *subcommand_info(enum subcommand subcommand);
