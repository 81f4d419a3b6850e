#include "sim/engine/device/probe_list.h"

#include "model/base/allocate.h"

#include <stdlib.h>

void probe_list_add(struct probe_list *list, char *name, unsigned width, const void *value)
{
    list->probes = make_room(list->probes, list->count, &list->capacity, sizeof *list->probes);
    list->probes[list->count++] = (struct probe){name, width, value};
}

void probe_list_clear(struct probe_list *list)
{
    for (size_t i = 0; i < list->count; i++)
        free((char *)list->probes[i].name);
    free(list->probes);
    *list = (struct probe_list){0};
}
