/* base-limit's memory map over time, for the report and the JSON. */
#pragma once

#include "sim/replay/machine.h"
#include "sim/report/plot/memory_map.h"

#include <jansson.h>
#include <stdio.h>

#define LAYOUT_STAYS 10000

struct layout {
    struct observer observer;
    const struct machine *machine;
    struct memory_map map;
    paddr_t origin; /* of the memory for processes */
    cycles_t cut;   /* when the map had LAYOUT_STAYS and was closed, or NEVER */
};

void layout_attach(struct layout *layout, struct machine *machine);
void layout_free(struct layout *layout);

/* An object for each stay of a process in one place: process, start, size, from, until. */
json_t *layout_json(const struct layout *layout);
/* A bar for each of the first changes. */
void layout_print(FILE *out, const struct layout *layout, const struct config *config);
