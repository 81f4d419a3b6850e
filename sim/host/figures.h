/* Numbers in the sentences of a report. */
#pragma once

#include "model/config.h"
#include "sim/host/units.h"

#include <stdio.h>

struct phrase {
    char text[96];
};

static inline double nanoseconds(const struct config *config, double cycles)
{
    return cycles * (double)config->clock / 1000;
}

/* "1 fault", "1,024 faults", "2 processes", "3 entries" */
struct phrase counted(uint64_t count, const char *noun);
/* With commas, at most `places` decimals and no zeros at the end: "1,000,100.25". */
struct phrase decimal(double value, int places);
/* From 0 to 1, to six significant figures, so that a reader can redo a sum with it. */
struct phrase probability(double value);
/* "12.5%". Only none is 0%, and only all is 100%. */
struct phrase percent(double share);
/* In the unit that suits it, to five significant figures: "140 ns", "1.0001 ms". */
struct phrase duration(const struct config *config, double cycles);

/* A user's text, made safe for a terminal and padded to `width` columns. */
void print_padded(FILE *out, const char *text, int width);
int printed_width(const char *text);

/* Starts a line of the report with its label, which may be "", and goes on as printf. */
void print_labelled(FILE *out, const char *label, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
