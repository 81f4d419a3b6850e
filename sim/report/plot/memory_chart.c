#include "sim/report/plot/memory_chart.h"

#include "model/base/allocate.h"
#include "sim/report/plot/scale.h"

#include <stdlib.h>
#include <string.h>

/* As shares of the picture: the room that a name needs, and the seam between two boxes. */
#define LETTER_WIDTH  0.011
#define LETTER_HEIGHT 0.05
#define SEAM          0.002

static void name_box(struct chart *chart, const struct stay *stay, struct point box)
{
    char *full = format_text("%s  %s", stay->process, format_size(stay->size).text);
    double letters = (box.x2 - box.x) / chart->x.to / LETTER_WIDTH;
    const char *text = (double)strlen(full) < letters ? full : stay->process;

    if ((double)strlen(text) < letters && (box.y2 - box.y) / chart->y.to > LETTER_HEIGHT)
        chart_add_caption(chart, (box.x + box.x2) / 2, (box.y + box.y2) / 2, true, text);
    free(full);
}

void memory_map_draw(const struct memory_map *map, cycles_t end, picoseconds_t clock,
                     uint64_t memory, struct chart *chart)
{
    struct series *boxes[CHART_COLORS];
    double ns = (double)clock / 1000;

    scale_span(&chart->x, "time", UNIT_NS, (double)end * ns);
    scale_span(&chart->y, "physical address", UNIT_BYTES, (double)memory);
    for (unsigned color = 0; color < CHART_COLORS; color++)
        boxes[color] = chart_add_series(chart, NULL, STYLE_BOX, color);

    for (size_t i = 0; i < map->count; i++) {
        const struct stay *stay = &map->stays[i];
        double seam = stay->size > memory / 100 ? SEAM * (double)memory : 0;
        struct point box = {(double)stay->from * ns, (double)stay->start + seam,
                            (double)min_u64(stay->until, end) * ns,
                            (double)(stay->start + stay->size) - seam};

        series_add_box(boxes[stay->color % CHART_COLORS], box.x, box.y, box.x2, box.y2);
        name_box(chart, stay, box);
    }
}
