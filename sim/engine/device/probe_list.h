/* A growing list of probes, which owns their names. A zeroed list is empty. */
#pragma once

#include "sim/wave/probe.h"

#include <stddef.h>

struct probe_list {
    struct probe *probes;
    size_t count, capacity;
};

/* Takes over the name, which came from the heap. */
void probe_list_add(struct probe_list *list, char *name, unsigned width, const void *value);
void probe_list_clear(struct probe_list *list);
