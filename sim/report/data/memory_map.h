/* Where each process lay in base-limit's memory, and for how long. */
#pragma once

#include "model/run.h"

#include <jansson.h>

#define LISTED_STAYS 10000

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

    struct observer observer;
    const struct run_view *run;
    paddr_t origin; /* of the memory for processes */
    cycles_t cut;   /* of the first change after there were LISTED_STAYS, or NEVER */
    size_t listed;  /* the stays from before the cut */
    bool whole;     /* it goes on after the cut, for a plot */
};

void memory_map_attach(struct memory_map *map, const struct run_view *run, bool whole);
void memory_map_note(struct memory_map *map, cycles_t now,
                     const struct partition_status *partitions, size_t count);
/* An object for each listed stay: process, start, size, from, until. */
json_t *memory_map_json(const struct memory_map *map);
void memory_map_free(struct memory_map *map);
