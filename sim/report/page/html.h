/* The parts of a self-contained page. Every text given to these is escaped. */
#pragma once

#include "sim/report/plot/chart.h"

#include <jansson.h>
#include <stdio.h>

struct html {
    FILE *out;
    size_t most_plot_bytes; /* of each; 0 for no limit */
    bool gnuplot_failed;
};

void html_begin(struct html *page, const char *kind, const char *subject, const char *setting);
void html_end(struct html *page);

void html_text(struct html *page, const char *text);
/* `tag` may have attributes, as in "td class=word". */
void html_element(struct html *page, const char *tag, const char *text);
/* The same, and frees the text. */
void html_element_taking(struct html *page, const char *tag, char *text);
/* The files of page/ that match a shell pattern, as they were at the build, in one element unless
 * `tag` is NULL. */
void html_sources(struct html *page, const char *tag, const char *pattern);

/* A headline figure. Tiles stand inside <div class=tiles>. */
void html_tile(struct html *page, const char *name, const char *figure, const char *detail);
/* Draws a chart, unless it is NULL, and destroys it. Without gnuplot it says so, once. */
void html_chart(struct html *page, struct chart *chart);
/* A table of the `config` of --json. */
void html_options(struct html *page, const char *heading, const json_t *config);
