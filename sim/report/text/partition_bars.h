/* base-limit's memory map over time, in the report. */
#pragma once

#include "sim/report/data/memory_map.h"

#include <stdio.h>

/* A bar for each of the first changes. */
void partition_bars_print(FILE *out, const struct memory_map *map, const struct config *config);
