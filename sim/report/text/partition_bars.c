#include "sim/report/text/partition_bars.h"

#include "sim/host/figures.h"
#include "sim/host/quote.h"

#include <string.h>

enum { BAR_WIDTH = 60, MOST_BARS = 30 };

static void on_layout(struct observer *observer, const struct event *event)
{
    struct layout *layout = CONTAINER_OF(observer, struct layout, observer);
    cycles_t now = machine_status(layout->machine).now;
    size_t count = event->layout.count;

    if (layout->cut != NEVER || count == 0)
        return;
    if (layout->map.count >= LAYOUT_STAYS) {
        layout->cut = now;
        count = 0;
    }
    layout->origin = event->layout.partitions[0].start;
    memory_map_note(&layout->map, now, event->layout.partitions, count);
}

void layout_attach(struct layout *layout, struct machine *machine)
{
    *layout = (struct layout){
        .observer = {.wanted = EVENT_BIT(EVENT_LAYOUT), .notify = on_layout},
        .machine = machine,
        .cut = NEVER,
    };
    machine_observe(machine, &layout->observer);
}

void layout_free(struct layout *layout)
{
    memory_map_free(&layout->map);
}

json_t *layout_json(const struct layout *layout)
{
    json_t *list = json_array();

    for (size_t i = 0; i < layout->map.count; i++) {
        const struct stay *stay = &layout->map.stays[i];
        cycles_t until = min_u64(stay->until, machine_status(layout->machine).now);

        json_array_append_new(
            list, json_pack("{s:o, s:o, s:o, s:o, s:o}", "process", json_text(stay->process),
                            "start", json_count(stay->start), "size", json_count(stay->size),
                            "from", json_count(stay->from), "until", json_count(until)));
    }
    return list;
}

/* The first cycle from `earliest` on in which a stay begins or ends, or NEVER. */
static cycles_t next_change(const struct memory_map *map, cycles_t earliest)
{
    cycles_t next = NEVER;

    for (size_t i = 0; i < map->count; i++) {
        if (map->stays[i].from >= earliest)
            next = min_u64(next, map->stays[i].from);
        if (map->stays[i].until >= earliest)
            next = min_u64(next, map->stays[i].until);
    }
    return next;
}

/* "[name====]", or as much of it as there is room for. */
static void draw_box(char *box, size_t width, const char *name)
{
    memset(box, '=', width);
    for (size_t i = 0; i + 2 < width && name[i]; i++)
        box[i + 1] = (char)(name[i] >= ' ' && name[i] <= '~' ? name[i] : '?');
    box[0] = '[';
    box[width - 1] = width > 1 ? ']' : '|';
}

static size_t column_of(const struct layout *layout, uint64_t memory, paddr_t address)
{
    return min_u64(((address - layout->origin) * BAR_WIDTH + memory / 2) / memory, BAR_WIDTH);
}

static void print_bar(FILE *out, const struct layout *layout, const struct config *config,
                      cycles_t when)
{
    uint64_t memory = config->partitions.memory, unused = memory;
    char bar[BAR_WIDTH + 1] = "";

    memset(bar, '.', BAR_WIDTH);
    for (size_t i = 0; i < layout->map.count; i++) {
        const struct stay *stay = &layout->map.stays[i];
        size_t first = min_u64(column_of(layout, memory, stay->start), BAR_WIDTH - 1);
        size_t end = column_of(layout, memory, stay->start + stay->size);

        if (stay->from <= when && when < stay->until) {
            draw_box(bar + first, max_u64(end, first + 1) - first, stay->process);
            unused -= stay->size;
        }
    }
    fprintf(out, "  %10s  %s %6s\n", duration(config, (double)when).text, bar,
            format_size(unused).text);
}

void layout_print(FILE *out, const struct layout *layout, const struct config *config)
{
    cycles_t when = next_change(&layout->map, 0);

    if (when == NEVER)
        return;
    fprintf(out, "\nMemory map over time (dots are holes)\n  %10s  0%*s %6s\n", "time",
            BAR_WIDTH - 1, format_size(config->partitions.memory).text, "free");
    for (int bars = 0; when < layout->cut && bars < MOST_BARS; bars++) {
        print_bar(out, layout, config, when);
        when = next_change(&layout->map, when + 1);
    }
    if (when != NEVER)
        fputs("  There are later changes; --plot FILE --plot-kind memory draws them all.\n", out);
}
