/* The parts of a self-contained page. Every text given to these is escaped. */
#pragma once

#include "sim/report/plot/chart.h"

#include <jansson.h>
#include <stdio.h>

struct page {
    FILE *out;
    bool gnuplot_failed;
};

void page_begin(struct page *page, const char *kind, const char *subject, const char *setting);
void page_end(struct page *page);

void page_text(struct page *page, const char *text);
/* `tag` may have attributes, as in "td class=word". */
void page_element(struct page *page, const char *tag, const char *text);
/* The same, and frees the text. */
void page_element_taking(struct page *page, const char *tag, char *text);

/* A headline figure. Tiles stand inside <div class=tiles>. */
void page_tile(struct page *page, const char *name, const char *figure, const char *detail);
/* Draws a chart, unless it is NULL, and destroys it. Without gnuplot it says so, once. */
void page_chart(struct page *page, struct chart *chart);
/* A table of the `config` of --json. */
void page_options(struct page *page, const char *heading, const json_t *config);
