#include "sim/report/page/html.h"

#include "model/base/allocate.h"
#include "sim/host/quote.h"
#include "sim/host/units.h"
#include "sim/options/option_table.h"
#include "sim/report/plot/gnuplot.h"

#include <fnmatch.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static const struct {
    const char *path, *text;
} sources[] = {
#include "page_sources.h"
};

void html_sources(struct html *page, const char *tag, const char *pattern)
{
    if (tag)
        fprintf(page->out, "<%s>\n", tag);
    for (size_t i = 0; i < COUNT_OF(sources); i++) {
        if (fnmatch(pattern, sources[i].path, 0) == 0)
            fputs(sources[i].text, page->out);
    }
    if (tag)
        fprintf(page->out, "</%.*s>\n", (int)strcspn(tag, " "), tag);
}

void html_text(struct html *page, const char *text)
{
    char *safe = printable(text);

    for (const char *at = safe; *at; at++) {
        const char *entity = *at == '<'   ? "&lt;"
                             : *at == '>' ? "&gt;"
                             : *at == '&' ? "&amp;"
                             : *at == '"' ? "&quot;"
                                          : NULL;
        if (entity)
            fputs(entity, page->out);
        else
            fputc(*at, page->out);
    }
    free(safe);
}

void html_element(struct html *page, const char *tag, const char *text)
{
    fprintf(page->out, "<%s>", tag);
    html_text(page, text);
    fprintf(page->out, "</%.*s>", (int)strcspn(tag, " "), tag);
}

void html_element_taking(struct html *page, const char *tag, char *text)
{
    html_element(page, tag, text);
    free(text);
}

void html_begin(struct html *page, const char *kind, const char *subject, const char *setting)
{
    fputs("<!DOCTYPE html>\n<html lang=en>\n<head>\n<meta charset=utf-8>\n"
          "<meta name=viewport content='width=device-width,initial-scale=1'>\n<title>",
          page->out);
    html_text(page, subject);
    fprintf(page->out, " · mmulab %s</title>\n", kind);
    html_sources(page, "style", "page/page.css");
    fprintf(page->out, "</head>\n<body>\n<header><p>mmulab %s</p>", kind);
    html_element(page, "h1", subject);
    html_element(page, "p", setting);
    fputs("</header>\n<main>\n", page->out);
}

void html_end(struct html *page)
{
    fputs("</main>\n<footer>mmulab " MMULAB_VERSION "</footer>\n</body>\n</html>\n", page->out);
}

void html_tile(struct html *page, const char *name, const char *figure, const char *detail)
{
    fputs("<div>", page->out);
    html_element(page, "span", name);
    html_element(page, "b", figure);
    html_element(page, "small", detail);
    fputs("</div>\n", page->out);
}

/* The <svg> element without the XML declaration, and without the titles that gnuplot gives its
 * groups, which a browser would show as tooltips. */
static void put_svg(struct html *page, const char *rest)
{
    for (const char *title; (title = strstr(rest, "<title>")) && strstr(title, "</title>");) {
        fwrite(rest, 1, (size_t)(title - rest), page->out);
        rest = strstr(title, "</title>") + strlen("</title>");
    }
    fputs(rest, page->out);
}

static void draw(struct html *page, const struct chart *chart)
{
    struct error error = {0};
    size_t size;
    char *picture = gnuplot_picture(chart, PLOT_SVG, &size, &error);
    const char *svg = picture ? strstr(picture, "<svg") : NULL;

    if (svg && size > page->most_plot_bytes && page->most_plot_bytes) {
        html_element_taking(
            page, "p class=note",
            format_text("%s: this plot is too large for the page. --plot draws it.", chart->title));
    } else if (svg) {
        fputs("<figure role=img aria-label=\"", page->out);
        html_text(page, chart->title);
        fputs("\">\n", page->out);
        put_svg(page, svg);
        fputs("</figure>\n", page->out);
    } else {
        page->gnuplot_failed = true;
        html_element(page, "p class=note",
                     "This page has no plots, because gnuplot did not run where it was made. "
                     "Install it (Debian's gnuplot-nox) and make the page again.");
    }
    free(picture);
}

void html_chart(struct html *page, struct chart *chart)
{
    if (!chart)
        return;
    if (!page->gnuplot_failed)
        draw(page, chart);
    chart_destroy(chart);
}

/* As it would be typed: the JSON has times in nanoseconds and sizes in bytes. */
static char *typed_value(const char *name, const json_t *value)
{
    struct error unknown = {0};
    enum option_id id;
    enum value_type type = option_find(name, &id, &unknown) ? option_info(id)->type : VALUE_TEXT;

    if (json_is_string(value))
        return copy_text(json_string_value(value));
    if (json_is_boolean(value))
        return copy_text(json_is_true(value) ? "on" : "off");
    if (type == VALUE_TIME)
        return copy_text(format_time((picoseconds_t)round(json_number_value(value) * 1000)).text);
    if (type == VALUE_SIZE)
        return copy_text(format_size((uint64_t)json_number_value(value)).text);
    return json_dumps(value, JSON_ENCODE_ANY);
}

void html_options(struct html *page, const char *heading, const json_t *config)
{
    const char *key;
    json_t *value;

    fputs("<section>", page->out);
    html_element(page, "h2", heading);
    fputs("<div class=options><table>\n", page->out);
    json_object_foreach((json_t *)config, key, value)
    {
        if (json_is_null(value))
            continue;

        char *option = format_text("--%s", key);
        for (char *gap = option; (gap = strchr(gap, '_')); gap++)
            *gap = '-';
        fputs("<tr>", page->out);
        html_element(page, "td class='word soft'", option);
        html_element_taking(page, "td", typed_value(option + 2, value));
        fputs("</tr>\n", page->out);
        free(option);
    }
    fputs("</table></div></section>\n", page->out);
}
