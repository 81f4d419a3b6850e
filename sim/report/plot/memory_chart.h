/* The memory map as a picture: a box for each stay. */
#pragma once

#include "sim/report/data/memory_map.h"
#include "sim/report/plot/chart.h"

void memory_map_draw(const struct memory_map *map, cycles_t end, picoseconds_t clock,
                     uint64_t memory, struct chart *chart);
