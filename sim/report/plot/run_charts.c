#include "sim/report/plot/run_charts.h"

#include "model/base/allocate.h"
#include "model/base/random.h"
#include "sim/options/policy_spec.h"
#include "sim/report/data/results.h"
#include "sim/report/plot/gnuplot.h"
#include "sim/report/plot/memory_chart.h"
#include "sim/report/plot/scale.h"
#include "sim/report/plot/trend.h"
#include "sim/sweep/stack_distance.h"

#include <stdlib.h>

struct run_charts {
    struct observer observer;
    const struct run_view *run;
    const struct config *config;
    const struct plot_request *request;
    enum plot_kind kind;
    char *subject, *setting;

    struct trend eat, eat_by_reference, utilization;
    const struct memory_map *memory;
    struct stack_distances *distances; /* NULL unless faults against frames are wanted */
};

static struct sample busy_sample(const struct counters *counters)
{
    cycles_t now = counters_cycles(counters);

    return (struct sample){now, counters_busy(counters), now};
}

static struct sample eat_sample(const struct counters *counters)
{
    cycles_t now = counters_cycles(counters);

    return (struct sample){
        now, now - counters->cycles_by[CYCLES_IDLE] - counters->cycles_by[CYCLES_COMPUTE],
        counters->references};
}

static struct sample by_reference(struct sample eat)
{
    return (struct sample){eat.per, eat.amount, eat.per};
}

static void sample_eat(struct run_charts *charts)
{
    struct sample eat = eat_sample(charts->run->counters);

    trend_add(&charts->eat, eat);
    trend_add(&charts->eat_by_reference, by_reference(eat));
}

/* Both ends of a wait, so that none of the work around it is spread over it. */
static void sample_utilization(struct run_charts *charts, const struct event *event)
{
    struct sample busy = busy_sample(charts->run->counters);

    trend_add(&charts->utilization, busy);
    if (event->kind == EVENT_TIME && is_waiting(event->time.use)) {
        busy.per = busy.at += event->time.cycles;
        trend_add(&charts->utilization, busy);
    }
}

/* A trace may have several processes, whose pages must not be taken for each other's. */
static page_t page_of_process(const struct run_charts *charts,
                              const struct reference_event *reference)
{
    uint64_t process = (uintptr_t)reference->process;

    return random_next(&process) + (reference->va >> log2_of(charts->config->mmu.page_size));
}

static void on_event(struct observer *observer, const struct event *event)
{
    struct run_charts *charts = CONTAINER_OF(observer, struct run_charts, observer);

    switch (event->kind) {
    case EVENT_PROGRESS:
        sample_eat(charts);
        break;
    case EVENT_REFERENCE:
        sample_eat(charts);
        if (charts->distances)
            stack_distances_use(charts->distances, page_of_process(charts, event->reference));
        break;
    case EVENT_WARM:
        charts->eat = charts->eat_by_reference = charts->utilization = (struct trend){0};
        if (charts->distances)
            stack_distances_restart(charts->distances);
        break;
    default:
        break;
    }
    sample_utilization(charts, event);
}

static char *describe_machine(const struct run_view *run)
{
    const struct config *config = run->config;
    const char *mode = mode_info(config->mmu.mode)->name;

    if (config->mmu.mode == MODE_BASE_LIMIT || run->board)
        return format_text("%s, %s of memory", mode, format_size(config->partitions.memory).text);

    char *policy = config->paging.own_pager ? copy_text("own pager")
                                            : policy_spec_text(&config->paging.policy);
    char *text =
        format_text("%s, %s frames of %s, %s", mode, format_count(config->paging.frames).text,
                    format_size(config->mmu.page_size).text, policy);
    free(policy);
    return text;
}

static bool choose_kind(const char *name, bool partitions, bool curve, enum plot_kind *kind,
                        struct error *error)
{
    if (!plot_kind_named(name, kind))
        return fail(error, "--plot-kind %s: a run has no such plot; use one of: %s", name,
                    PLOT_KINDS);
    if (*kind == PLOT_AUTO)
        *kind = partitions ? PLOT_MEMORY : PLOT_EAT;
    if (*kind == PLOT_MEMORY && !partitions)
        return fail(error, "--plot-kind memory maps partitions, so it needs --mode base-limit");
    if (*kind == PLOT_FAULTS && !curve)
        return fail(error, "--plot-kind faults of a run needs one trace in a paged mode; for other "
                           "workloads use mmulab sweep --frames 1..64 --plot FILE");
    return true;
}

struct run_charts *run_charts_attach(const struct run_view *run, const struct memory_map *memory,
                                     struct run_subject subject, const struct plot_request *request,
                                     bool page, struct error *error)
{
    const struct config *config = run->config;
    bool partitions = config->mmu.mode == MODE_BASE_LIMIT;
    bool curve = !partitions && subject.one_trace;
    enum plot_kind kind;

    if (!choose_kind(request->kind, partitions, curve, &kind, error) || !plot_check(request, error))
        return NULL;

    struct run_charts *charts = allocate(1, sizeof *charts);
    charts->observer.wanted =
        EVENT_BIT(run_sample_event(run)) | EVENT_BIT(EVENT_TIME) | EVENT_BIT(EVENT_WARM);
    charts->observer.notify = on_event;
    charts->run = run;
    charts->config = config;
    charts->memory = memory;
    charts->request = request;
    charts->kind = kind;
    charts->subject = copy_text(subject.title);
    charts->setting = describe_machine(run);
    if (curve && (page || kind == PLOT_FAULTS))
        charts->distances = stack_distances_create();
    observers_add(run->observers, &charts->observer);
    return charts;
}

void run_charts_destroy(struct run_charts *charts)
{
    if (!charts)
        return;
    stack_distances_destroy(charts->distances);
    free(charts->subject);
    free(charts->setting);
    free(charts);
}

static struct chart *start_chart(const struct run_charts *charts, const char *title,
                                 const char *figure)
{
    char *heading = figure ? format_text("%s: %s", title, figure) : copy_text(title);
    char *subtitle = format_text("%s · %s", charts->subject, charts->setting);
    struct chart *chart = chart_create(heading, subtitle);

    free(heading);
    free(subtitle);
    return chart;
}

static struct chart *eat_chart(const struct run_charts *charts, const struct counters *counters,
                               bool over_cycles)
{
    double ns = (double)charts->config->clock / 1000;
    struct chart *chart = start_chart(charts, "Effective access time",
                                      rounded(counters_eat(counters) * ns, UNIT_NS).text);
    struct trend trend = over_cycles ? charts->eat : charts->eat_by_reference;

    /* A boot's last references come after its last sample. */
    if (charts->run->board)
        trend_add(&trend, over_cycles ? eat_sample(counters) : by_reference(eat_sample(counters)));
    trend_draw(&trend, ns, chart);
    chart_fit_x(chart, over_cycles ? "cycles" : "references", UNIT_COUNT, false);
    chart_fit_y(chart, "time for each reference", UNIT_NS);
    return chart;
}

static struct chart *utilization_chart(const struct run_charts *charts,
                                       const struct counters *counters)
{
    struct chart *chart = start_chart(charts, "Processor utilization",
                                      rounded(counters_utilization(counters), UNIT_SHARE).text);
    struct trend trend = charts->utilization;

    /* No event follows the last stretch of time. */
    trend_add(&trend, busy_sample(counters));
    trend_draw_share(&trend, chart);
    chart_fit_x(chart, "cycles", UNIT_COUNT, false);
    chart_fit_y(chart, "time with something to run", UNIT_SHARE);
    return chart;
}

static struct chart *cycles_chart(const struct run_charts *charts, const struct counters *counters,
                                  bool with_waits)
{
    struct chart *chart = start_chart(charts, chart_cycles_title(with_waits), NULL);
    double whole = (double)(with_waits ? counters_cycles(counters) : counters_busy(counters));

    for (unsigned use = 0; use < CYCLE_USE_COUNT; use++) {
        double cycles = (double)counters->cycles_by[use];

        if (!counters->cycles_by[use] || (!with_waits && is_waiting(use)))
            continue;

        double row = chart_add_row(chart, cycle_use_name(use, charts->config->mmu.tlb_entries));
        char *text = format_text("%s  (%s)", rounded(cycles, UNIT_COUNT).text,
                                 rounded(cycles / whole, UNIT_SHARE).text);
        series_add_bar(chart_add_series(chart, NULL, STYLE_BOX, use), row, 0, cycles);
        chart_add_caption(chart, cycles, row, false, text);
        free(text);
    }
    if (!chart->rows)
        chart_add_row(chart, "no cycles");
    chart_fit_x(chart, "cycles", UNIT_COUNT, false);
    return chart;
}

static struct chart *faults_chart(const struct run_charts *charts, const struct counters *counters)
{
    struct chart *chart = start_chart(charts, "Page faults against frames", NULL);
    struct lru_curve curve = stack_distances_curve(charts->distances);
    uint64_t own = charts->config->paging.frames, most = max_u64(curve.pages, own);
    struct series *lru = chart_add_series(chart, "lru, from stack distances",
                                          most > 40 ? STYLE_LINE : STYLE_DOTTED_LINE, 0);

    /* Beyond a hundred frames, one point for each per cent is all that can be seen. */
    for (uint64_t frames = 1; frames < most; frames += 1 + frames / 100)
        series_add_point(lru, (double)frames, (double)lru_curve_faults(&curve, frames));
    series_add_point(lru, (double)most, (double)lru_curve_faults(&curve, most));
    series_add_point(chart_add_series(chart, "this run", STYLE_DOT, 1), (double)own,
                     (double)counters->page_faults);
    chart_fit_x(chart, "frames", UNIT_COUNT, most > 128);
    chart_fit_y(chart, "page faults", UNIT_COUNT);
    free(curve.faults);
    return chart;
}

static struct chart *memory_chart(const struct run_charts *charts)
{
    struct chart *chart = start_chart(charts, "Memory map over time", NULL);

    memory_map_draw(charts->memory, run_status(charts->run).now, charts->config->clock,
                    charts->config->partitions.memory, chart);
    return chart;
}

struct chart *run_charts_make(const struct run_charts *charts, enum plot_kind kind)
{
    const struct counters *counters = charts->run->counters;

    switch (kind) {
    case PLOT_FAULTS:
        return charts->distances ? faults_chart(charts, counters) : NULL;
    case PLOT_CYCLES:
    case PLOT_BUSY:
        return cycles_chart(charts, counters, kind == PLOT_CYCLES);
    case PLOT_UTILIZATION:
        return utilization_chart(charts, counters);
    case PLOT_MEMORY:
        return charts->config->mmu.mode == MODE_BASE_LIMIT ? memory_chart(charts) : NULL;
    default:
        return eat_chart(charts, counters, kind != PLOT_EAT_BY_REFERENCE);
    }
}

bool run_charts_plot(struct run_charts *charts, FILE *out, struct error *error)
{
    return gnuplot_draw(run_charts_make(charts, charts->kind), charts->request, out, error);
}

const char *run_charts_subject(const struct run_charts *charts)
{
    return charts->subject;
}

const char *run_charts_setting(const struct run_charts *charts)
{
    return charts->setting;
}
