#include "sim/report/page/run_page.h"

#include "model/base/allocate.h"
#include "sim/host/figures.h"
#include "sim/report/data/results.h"
#include "sim/report/page/html.h"
#include "sim/report/plot/scale.h"

#include <stdlib.h>

/* With the player's limit, these keep a page under 5 MB. */
#define LISTED_PROCESSES 300
#define MOST_PLOT_BYTES  400000

static double number(const json_t *object, const char *key)
{
    return json_number_value(json_object_get(object, key));
}

static struct unit_text count(const json_t *object, const char *key)
{
    return format_count((uint64_t)json_integer_value(json_object_get(object, key)));
}

static void put_tile(struct html *page, const char *name, struct unit_text figure,
                     struct unit_text detail, const char *of_what)
{
    char *text = format_text("%s %s", detail.text, of_what);

    html_tile(page, name, figure.text, text);
    free(text);
}

static void put_tiles(struct html *page, const json_t *results, bool paged)
{
    uint64_t references = (uint64_t)number(results, "references");

    fputs("<div class=tiles>\n", page->out);
    if (references)
        html_tile(page, "Access time (EAT)", rounded(number(results, "eat_ns"), UNIT_NS).text,
                  counted(references, "reference").text);
    if (paged) {
        html_tile(page, "TLB hits", rounded(number(results, "tlb_hit_ratio"), UNIT_SHARE).text,
                  counted((uint64_t)number(results, "tlb_misses"), "miss").text);
        put_tile(page, "Page faults", count(results, "page_faults"),
                 rounded(number(results, "fault_rate"), UNIT_SHARE), "of references");
        put_tile(page, "Pages read", count(results, "disk_reads"), count(results, "disk_writes"),
                 "written");
    } else {
        put_tile(page, "Waits for memory", count(results, "memory_waits"),
                 count(results, "fragmentation_waits"), "through fragmentation");
        put_tile(page, "Compactions", count(results, "compactions"),
                 rounded(number(results, "compacted_bytes"), UNIT_BYTES), "moved");
    }
    put_tile(page, "Utilization", rounded(number(results, "cpu_utilization"), UNIT_SHARE),
             rounded(number(results, "time_ns"), UNIT_NS), "in all");
    fputs("</div>\n", page->out);
}

static void put_alarms(struct html *page, const json_t *results)
{
    static const char *const checks[] = {"data_errors", "failed_expectations", "leaks"};

    for (size_t i = 0; i < COUNT_OF(checks); i++) {
        if (number(results, checks[i]) > 0)
            html_element_taking(page, "p class=alarm",
                                format_text("A check failed: %s is %s.", checks[i],
                                            count(results, checks[i]).text));
    }
}

static void put_cycle_use(struct html *page, enum cycle_use use, double cycles, double whole,
                          bool paged)
{
    fputs("<tr>", page->out);
    html_element(page, "td class=word", cycle_use_name(use, paged));
    html_element(page, "td", format_count((uint64_t)cycles).text);
    html_element(page, "td", rounded(cycles / whole, UNIT_SHARE).text);
    fprintf(page->out, "<td class=bar><div style='width:%.2f%%;background:%s'></div></td></tr>\n",
            100 * cycles / whole, chart_color(use));
}

/* The second table, without the waits, is left out if it would be the same or empty. */
static void put_cycles(struct html *page, const json_t *results, bool with_waits, bool paged)
{
#define X(NAME, name, meaning) number(json_object_get(results, "cycles_by"), #name),
    const double by[] = {CYCLE_USES(X)};
#undef X
    double waits = by[CYCLES_DISK_WAIT] + by[CYCLES_IDLE];
    double whole = number(results, "cycles") - (with_waits ? 0 : waits);

    if (!with_waits && (waits == 0 || whole == 0))
        return;
    fprintf(page->out, "<section><h2>%s</h2><div class=scroll><table>\n",
            chart_cycles_title(with_waits));
    for (enum cycle_use use = 0; use < CYCLE_USE_COUNT; use++) {
        if (by[use] > 0 && (with_waits || !is_waiting(use)))
            put_cycle_use(page, use, by[use], whole, paged);
    }
    fputs("</table></div></section>\n", page->out);
}

static void put_process(struct html *page, const json_t *process, double clock_ns, bool paged)
{
    static const char *const counts[] = {"references", "tlb_misses", "page_faults", "peak_frames"};
    static const char *const moments[] = {"started", "admitted", "ended"};
    const char *reason = json_string_value(json_object_get(process, "reason"));

    fputs("<tr>", page->out);
    html_element(page, "td class=word", json_string_value(json_object_get(process, "name")));
    fputs("<td class=word>", page->out);
    html_text(page, json_string_value(json_object_get(process, "status")));
    if (reason)
        html_element(page, "small", reason);
    fputs("</td>", page->out);
    for (size_t i = 0; i < (paged ? COUNT_OF(counts) : 1); i++)
        html_element(page, "td", count(process, counts[i]).text);
    for (size_t i = paged ? 2 : 0; i < COUNT_OF(moments); i++)
        html_element(page, "td",
                     json_is_null(json_object_get(process, moments[i]))
                         ? "never"
                         : rounded(number(process, moments[i]) * clock_ns, UNIT_NS).text);
    fputs("</tr>\n", page->out);
}

static void put_processes(struct html *page, const json_t *results, bool paged)
{
    const json_t *processes = json_object_get(results, "processes");
    double clock_ns = number(json_object_get(results, "config"), "clock");

    fprintf(page->out,
            "<section><h2>Processes</h2><div class=scroll><table><thead><tr>"
            "<th class=word>name<th class=word>status<th>references%s<th>ended</thead><tbody>\n",
            paged ? "<th>TLB misses<th>page faults<th>peak frames" : "<th>started<th>given memory");
    for (size_t i = 0; i < min_u64(json_array_size(processes), LISTED_PROCESSES); i++)
        put_process(page, json_array_get(processes, i), clock_ns, paged);
    fputs("</tbody></table></div>", page->out);
    if (json_array_size(processes) > LISTED_PROCESSES)
        fprintf(page->out, "<p class=soft>These are the first %d; --json has them all.</p>",
                LISTED_PROCESSES);
    fputs("</section>\n", page->out);
}

static void put_counter(struct html *page, const json_t *results, const char *name,
                        const char *meaning, bool paged)
{
    /* base-limit counts these too, but has neither a TLB nor frames. */
    bool of_paging = strcmp(name, "tlb_hits") == 0 || strcmp(name, "peak_frames") == 0;

    if (number(results, name) == 0 || (of_paging && !paged))
        return;
    fputs("<tr>", page->out);
    html_element(page, "td class=word", name);
    html_element(page, "td", count(results, name).text);
    html_element(page, "td class='word soft'", meaning);
    fputs("</tr>\n", page->out);
}

static void put_counters(struct html *page, const json_t *results, bool paged)
{
    fputs("<section><h2>Counters</h2><div style='overflow-x:auto'><table>\n", page->out);
#define X(name, meaning) put_counter(page, results, #name, meaning, paged);
    COUNTERS(X)
#undef X
    fputs("</table></div><p class=soft>All the others are 0.</p></section>\n", page->out);
}

struct player_summary run_page_write(FILE *out, struct player *player, struct run_charts *charts,
                                     const json_t *results)
{
    struct html page = {.out = out, .most_plot_bytes = MOST_PLOT_BYTES};
    const json_t *processes = json_object_get(results, "processes");
    struct chart *memory_map = run_charts_make(charts, PLOT_MEMORY);
    bool paged = !memory_map;

    html_begin(&page, json_object_get(results, "instructions") ? "boot" : "run",
               run_charts_subject(charts), run_charts_setting(charts));
    put_alarms(&page, results);

    struct player_summary played = player_write(player, &page);

    put_tiles(&page, results, paged);
    html_chart(&page, paged ? run_charts_make(charts, PLOT_EAT) : memory_map);
    put_cycles(&page, results, true, paged);
    put_cycles(&page, results, false, paged);
    html_chart(&page, run_charts_make(charts, PLOT_FAULTS));
    if (json_array_size(processes) > 1)
        html_chart(&page, run_charts_make(charts, PLOT_UTILIZATION));
    put_processes(&page, results, paged);
    put_counters(&page, results, paged);
    html_options(&page, "Options", json_object_get(results, "config"));
    html_end(&page);
    return played;
}
