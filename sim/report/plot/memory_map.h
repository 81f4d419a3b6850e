/* Where each process lay in base-limit's memory, and for how long. */
#pragma once

#include "model/status.h"
#include "sim/report/plot/chart.h"

/* A process's time in one place. */
struct stay {
    char *process;
    unsigned color;
    paddr_t start;
    uint64_t size;
    cycles_t from, until; /* NEVER while it lasts */
};

/* A zeroed one is empty. */
struct memory_map {
    struct stay *stays;
    size_t count, capacity;
    size_t *current; /* the stays that last, in address order */
    size_t current_count;
    unsigned next_color;
};

void memory_map_note(struct memory_map *map, cycles_t now,
                     const struct partition_status *partitions, size_t count);
void memory_map_draw(const struct memory_map *map, cycles_t end, picoseconds_t clock,
                     uint64_t memory, struct chart *chart);
void memory_map_free(struct memory_map *map);
