#include "sim/report/data/memory_map.h"

#include "model/base/allocate.h"
#include "sim/host/quote.h"

#include <stdlib.h>
#include <string.h>

static struct stay *current_stay_of(const struct memory_map *map, const char *process)
{
    for (size_t i = 0; i < map->current_count; i++) {
        if (strcmp(map->stays[map->current[i]].process, process) == 0)
            return &map->stays[map->current[i]];
    }
    return NULL;
}

/* A process that compaction moves keeps its colour. */
static size_t continue_stay(struct memory_map *map, cycles_t now,
                            const struct partition_status *partition)
{
    struct stay *before = current_stay_of(map, partition->process);

    if (before && before->start == partition->start && before->size == partition->size) {
        before->until = NEVER;
        return (size_t)(before - map->stays);
    }

    unsigned color = before ? before->color : map->next_color++;
    map->stays = make_room(map->stays, map->count, &map->capacity, sizeof *map->stays);
    map->stays[map->count] = (struct stay){
        copy_text(partition->process), color, partition->start, partition->size, now, NEVER,
    };
    return map->count++;
}

void memory_map_note(struct memory_map *map, cycles_t now,
                     const struct partition_status *partitions, size_t count)
{
    size_t *current = allocate(count, sizeof *current), current_count = 0;

    for (size_t i = 0; i < map->current_count; i++)
        map->stays[map->current[i]].until = now;
    for (size_t i = 0; i < count; i++) {
        if (partitions[i].process)
            current[current_count++] = continue_stay(map, now, &partitions[i]);
    }
    free(map->current);
    map->current = current;
    map->current_count = current_count;
}

static void on_layout(struct observer *observer, const struct event *event)
{
    struct memory_map *map = CONTAINER_OF(observer, struct memory_map, observer);
    cycles_t now = run_status(map->run).now;

    if (event->layout.count == 0)
        return;
    if (map->cut == NEVER && map->count >= LISTED_STAYS)
        map->cut = now;
    if (map->cut != NEVER && !map->whole)
        return;
    map->origin = event->layout.partitions[0].start;
    memory_map_note(map, now, event->layout.partitions, event->layout.count);
    if (map->cut == NEVER)
        map->listed = map->count;
}

void memory_map_attach(struct memory_map *map, const struct run_view *run, bool whole)
{
    *map = (struct memory_map){
        .observer = {.wanted = EVENT_BIT(EVENT_LAYOUT), .notify = on_layout},
        .run = run,
        .whole = whole,
        .cut = NEVER,
    };
    observers_add(run->observers, &map->observer);
}

json_t *memory_map_json(const struct memory_map *map)
{
    json_t *list = json_array();
    cycles_t end = min_u64(map->cut, run_status(map->run).now);

    for (size_t i = 0; i < map->listed; i++) {
        const struct stay *stay = &map->stays[i];
        cycles_t until = min_u64(stay->until, end);

        json_array_append_new(
            list, json_pack("{s:o, s:o, s:o, s:o, s:o}", "process", json_text(stay->process),
                            "start", json_count(stay->start), "size", json_count(stay->size),
                            "from", json_count(stay->from), "until", json_count(until)));
    }
    return list;
}

void memory_map_free(struct memory_map *map)
{
    for (size_t i = 0; i < map->count; i++)
        free(map->stays[i].process);
    free(map->stays);
    free(map->current);
}
