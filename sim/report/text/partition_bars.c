#include "sim/report/text/partition_bars.h"

#include "sim/host/figures.h"

#include <string.h>

enum { BAR_WIDTH = 60, MOST_BARS = 30 };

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

static size_t column_of(const struct memory_map *map, uint64_t memory, paddr_t address)
{
    return min_u64(((address - map->origin) * BAR_WIDTH + memory / 2) / memory, BAR_WIDTH);
}

static void print_bar(FILE *out, const struct memory_map *map, const struct config *config,
                      cycles_t when)
{
    uint64_t memory = config->partitions.memory, unused = memory;
    char bar[BAR_WIDTH + 1] = "";

    memset(bar, '.', BAR_WIDTH);
    for (size_t i = 0; i < map->count; i++) {
        const struct stay *stay = &map->stays[i];
        size_t first = min_u64(column_of(map, memory, stay->start), BAR_WIDTH - 1);
        size_t end = column_of(map, memory, stay->start + stay->size);

        if (stay->from <= when && when < stay->until) {
            draw_box(bar + first, max_u64(end, first + 1) - first, stay->process);
            unused -= stay->size;
        }
    }
    fprintf(out, "  %10s  %s %6s\n", duration(config, (double)when).text, bar,
            format_size(unused).text);
}

void partition_bars_print(FILE *out, const struct memory_map *map, const struct config *config)
{
    cycles_t when = next_change(map, 0);

    if (when == NEVER)
        return;
    fprintf(out, "\nMemory map over time (dots are holes)\n  %10s  0%*s %6s\n", "time",
            BAR_WIDTH - 1, format_size(config->partitions.memory).text, "free");
    for (int bars = 0; when < map->cut && bars < MOST_BARS; bars++) {
        print_bar(out, map, config, when);
        when = next_change(map, when + 1);
    }
    if (when != NEVER)
        fputs("  There are later changes; --plot FILE --plot-kind memory draws them all.\n", out);
}
