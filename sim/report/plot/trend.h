/* How a ratio of two growing counts moves over a run, in the same memory however long the run. */
#pragma once

#include "sim/report/plot/chart.h"

#define TREND_SAMPLES 1024

struct sample {
    cycles_t at;
    uint64_t amount, per;
};

/* A zeroed one is empty. */
struct trend {
    struct sample samples[TREND_SAMPLES];
    size_t count;
    cycles_t interval; /* the least distance between samples; it grows with the run */
    struct sample latest;
};

void trend_add(struct trend *trend, struct sample sample);

/* Adds two lines, each times `factor`: the ratio since the start, and over a short stretch. */
void trend_draw(const struct trend *trend, double factor, struct chart *chart);
/* For a share of the time, where `per` is `at`: adds it as level steps, and its mean. */
void trend_draw_share(const struct trend *trend, struct chart *chart);
