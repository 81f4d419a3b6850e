/* Synthetic traces, made as they are read. */
#include "model/base/allocate.h"
#include "model/base/random.h"
#include "sim/input/forms/address_width.h"
#include "sim/input/forms/records.h"
#include "sim/input/trace/generator_spec.h"
#include "sim/input/trace/input_trace.h"

#include <math.h>
#include <stdlib.h>

#define WORD_SIZE 8U

struct generator {
    struct input_trace base;
    struct generator_spec spec;
    char *name, *form;
    _Atomic uint64_t latest; /* how far the latest pass has got */
};

struct pass {
    struct reference_stream stream;
    struct generator *generator;
    const struct generator_spec *spec;
    uint64_t page_size, random, made;
    uint64_t position; /* loop: the next byte; phases: the first page of the working set */
    struct reference batch[BATCH_SIZE];
};

static uint64_t scan_length(const struct generator_spec *spec)
{
    return spec->scan * spec->pages;
}

static uint64_t total_length(const struct generator_spec *spec)
{
    return scan_length(spec) + spec->refs;
}

static double random_fraction(uint64_t *state)
{
    return (double)(random_next(state) >> 11) * 0x1p-53;
}

static page_t hot_or_cold_page(struct pass *pass)
{
    const struct generator_spec *spec = pass->spec;
    page_t first_other = spec->rest_is_all ? 0 : spec->hot;

    if (random_fraction(&pass->random) < spec->share)
        return random_below(&pass->random, spec->hot);
    return first_other + random_below(&pass->random, spec->pages - first_other);
}

/* The area under t^-s from 1 to x, and its inverse. */
static double zipf_area(double x, double s)
{
    return s == 1 ? log(x) : expm1((1 - s) * log(x)) / (1 - s);
}

static double zipf_reach(double area, double s)
{
    return exp(s == 1 ? area : log1p((1 - s) * area) / (1 - s));
}

/* Rejection-inversion, which needs no table: pick a point under the smooth curve, and keep it if
 * it falls in the part of its rank's slice that has the area rank^-s. */
static page_t zipf_page(struct pass *pass)
{
    double s = pass->spec->exponent, ranks = (double)pass->spec->pages;
    double low = zipf_area(1.5, s) - 1, high = zipf_area(ranks + 0.5, s);

    for (;;) {
        double area = low + random_fraction(&pass->random) * (high - low);
        double rank = fmin(fmax(round(zipf_reach(area, s)), 1), ranks);

        if (area >= zipf_area(rank + 0.5, s) - pow(rank, -s))
            return (page_t)rank - 1;
    }
}

static page_t page_in_phase(struct pass *pass, uint64_t step)
{
    const struct generator_spec *spec = pass->spec;

    if (step % spec->length == 0)
        pass->position = random_below(&pass->random, spec->pages - spec->set + 1);
    return pass->position + random_below(&pass->random, spec->set);
}

static uint64_t loop_offset(struct pass *pass)
{
    uint64_t offset = pass->position;

    pass->position += pass->spec->stride ? pass->spec->stride : pass->page_size;
    if (pass->position >= pass->spec->pages * pass->page_size)
        pass->position = 0;
    return offset;
}

/* The matrix is stored row after row, as in C. */
static uint64_t matrix_offset(const struct generator_spec *spec, uint64_t step)
{
    uint64_t index = step % (spec->rows * spec->columns);

    if (spec->by_columns)
        index = index % spec->rows * spec->columns + index / spec->rows;
    return index * spec->element;
}

static uint64_t somewhere_in(struct pass *pass, page_t page)
{
    return page * pass->page_size +
           (random_below(&pass->random, pass->page_size) & ~(uint64_t)(WORD_SIZE - 1));
}

static uint64_t next_offset(struct pass *pass)
{
    const struct generator_spec *spec = pass->spec;
    uint64_t step = pass->made++;

    if (step < scan_length(spec))
        return step % spec->pages * pass->page_size;
    step -= scan_length(spec);
    switch (spec->pattern) {
    case PATTERN_LOOP:
        return loop_offset(pass);
    case PATTERN_UNIFORM:
        return somewhere_in(pass, random_below(&pass->random, spec->pages));
    case PATTERN_HOT_COLD:
        return somewhere_in(pass, hot_or_cold_page(pass));
    case PATTERN_ZIPF:
        return somewhere_in(pass, zipf_page(pass));
    case PATTERN_PHASES:
        return somewhere_in(pass, page_in_phase(pass, step));
    default:
        return matrix_offset(spec, step);
    }
}

static size_t read_batch(struct reference_stream *stream, const struct reference **batch,
                         struct error *error)
{
    struct pass *pass = CONTAINER_OF(stream, struct pass, stream);
    size_t count = min_u64(BATCH_SIZE, total_length(pass->spec) - pass->made);

    (void)error;
    for (size_t i = 0; i < count; i++) {
        vaddr_t va = pass->spec->base + next_offset(pass);
        bool store = random_fraction(&pass->random) < pass->spec->writes;

        pass->batch[i] = (struct reference){va, store ? ACCESS_STORE : ACCESS_LOAD, true};
    }
    pass->generator->latest = pass->made;
    *batch = pass->batch;
    return count;
}

static void close_pass(struct reference_stream *stream)
{
    free(CONTAINER_OF(stream, struct pass, stream));
}

static uint64_t page_size_of(const struct generator_spec *spec, const struct config *config)
{
    return spec->page ? spec->page : config->mmu.page_size;
}

static bool check(const struct input_trace *trace, const struct config *config, struct error *error)
{
    const struct generator_spec *spec = &CONTAINER_OF(trace, struct generator, base)->spec;
    bool matrix = spec->pattern == PATTERN_MATRIX;
    uint64_t size;
    vaddr_t outside;

    if (__builtin_mul_overflow(matrix ? spec->rows * spec->columns : spec->pages,
                               matrix ? spec->element : page_size_of(spec, config), &size))
        size = UINT64_MAX;
    return range_fits(&config->mmu, spec->base, size, &outside) ||
           fail(error, "--generate %s: %s", trace->trace.name,
                explain_too_wide(&config->mmu, outside).text);
}

static struct reference_stream *open_pass(struct trace *trace, const struct config *config,
                                          struct error *error)
{
    struct generator *generator = CONTAINER_OF(trace, struct generator, base.trace);

    if (!check(&generator->base, config, error))
        return NULL;

    struct pass *pass = allocate(1, sizeof *pass);
    uint64_t seed = generator->spec.seed == NEVER ? config->seed : generator->spec.seed;

    pass->stream = (struct reference_stream){.read = read_batch, .close = close_pass};
    pass->generator = generator;
    pass->spec = &generator->spec;
    pass->page_size = page_size_of(pass->spec, config);
    /* Not the seed itself, or a random policy would draw the very same numbers. */
    pass->random = random_next(&seed);
    return &pass->stream;
}

static void destroy(struct trace *trace)
{
    struct generator *generator = CONTAINER_OF(trace, struct generator, base.trace);

    free(generator->name);
    free(generator->form);
    free(generator);
}

static struct trace_summary summarize(struct input_trace *trace)
{
    return (struct trace_summary){trace->trace.name,
                                  .form = CONTAINER_OF(trace, struct generator, base)->form};
}

static double progress(const struct input_trace *trace)
{
    const struct generator *generator = CONTAINER_OF(trace, struct generator, base);

    return (double)generator->latest / (double)total_length(&generator->spec);
}

struct input_trace *trace_from_generator(const char *spec, struct error *error)
{
    struct generator *generator = allocate(1, sizeof *generator);

    if (!parse_generator_spec(spec, &generator->spec, error)) {
        free(generator);
        return NULL;
    }
    generator->name = format_text("%.*s", (int)strcspn(spec, ":"), spec);
    generator->form = format_text("generated (%s)", spec);
    generator->base =
        (struct input_trace){{.name = generator->name, .open = open_pass, .destroy = destroy},
                             generator->name,
                             summarize,
                             progress,
                             check};
    return &generator->base;
}
