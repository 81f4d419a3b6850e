#include "sim/sweep/belady.h"

#include "model/base/allocate.h"
#include "sim/host/units.h"

#include <stdlib.h>

#define CASES_TOLD 5

void belady_mark(struct sweep *sweep)
{
    const struct axis *frames = grid_axis(&sweep->grid, OPTION_FRAMES);

    if (!frames)
        return;

    size_t *order = axis_order(frames);
    for (size_t first = 0; first < sweep->grid.runs; first += frames->values.count) {
        struct result *curve = &sweep->results[first];

        for (size_t i = 1; i < frames->values.count; i++) {
            struct result *fewer = &curve[order[i - 1]], *more = &curve[order[i]];

            if (more->counters.page_faults > fewer->counters.page_faults)
                more->better_with_less = fewer;
        }
    }
    free(order);
}

static char *tell(const struct sweep *sweep, size_t run)
{
    const struct axis *frames = grid_axis(&sweep->grid, OPTION_FRAMES);
    const struct result *more = &sweep->results[run], *fewer = more->better_with_less;
    char *options = grid_describe(&sweep->grid, run, frames);
    char *sentence = format_text(
        "Belady's anomaly%s%s: %s faults with %s frames, but %s with %s.", *options ? " with " : "",
        options, format_count(fewer->counters.page_faults).text,
        axis_text(frames, (size_t)(fewer - sweep->results)),
        format_count(more->counters.page_faults).text, axis_text(frames, run));

    free(options);
    return sentence;
}

struct values belady_sentences(const struct sweep *sweep)
{
    struct values sentences = {0};
    size_t cases = 0;

    for (size_t run = 0; run < sweep->grid.runs; run++) {
        if (sweep->results[run].better_with_less && ++cases <= CASES_TOLD)
            values_add(&sentences, tell(sweep, run));
    }
    if (cases > CASES_TOLD)
        values_add(&sentences,
                   format_text("The table marks %s more.", format_count(cases - CASES_TOLD).text));
    return sentences;
}
