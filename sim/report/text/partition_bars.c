#include "sim/report/text/partition_bars.h"

#include "sim/host/figures.h"

#include <inttypes.h>
#include <string.h>

enum { BAR_WIDTH = 60, MOST_BARS = 30, MOST_ARRIVALS = 8 };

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

/* Under a bar: the addresses of each process that came or moved just then. */
static void print_arrivals(FILE *out, const struct memory_map *map, cycles_t when)
{
    size_t count = 0;

    for (size_t i = 0; i < map->count; i++) {
        const struct stay *stay = &map->stays[i];

        if (stay->from != when || stay->until == when || count++ >= MOST_ARRIVALS)
            continue;
        fprintf(out, "  %10s  ", "");
        print_padded(out, stay->process, 0);
        fprintf(out, " is at 0x%" PRIx64 " to 0x%" PRIx64 " (%s from %s)\n", stay->start,
                stay->start + stay->size - 1, format_size(stay->size).text,
                format_size(stay->start).text);
    }
    if (count > MOST_ARRIVALS)
        fprintf(out, "  %10s  and %zu more, which --json lists\n", "", count - MOST_ARRIVALS);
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
        print_arrivals(out, map, when);
        when = next_change(map, when + 1);
    }
    if (when != NEVER)
        fputs("  There are later changes; --plot FILE --plot-kind memory draws them all.\n", out);
}
