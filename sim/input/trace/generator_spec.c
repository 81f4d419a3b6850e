#include "sim/input/trace/generator_spec.h"

#include "model/base/allocate.h"
#include "sim/host/units.h"
#include "sim/host/words.h"

#include <stdlib.h>

#define PATTERNS    "loop uniform 80-20 zipf phases matrix"
#define COMMON_KEYS "refs writes base seed"
#define PAGED_KEYS  COMMON_KEYS " pages page scan"

#define MAX_COUNT    (1ULL << 48)
#define MAX_EXPONENT 10

static const char *const keys_of[] = {
    [PATTERN_LOOP] = PAGED_KEYS " stride",
    [PATTERN_UNIFORM] = PAGED_KEYS,
    [PATTERN_HOT_COLD] = PAGED_KEYS " hot share rest",
    [PATTERN_ZIPF] = PAGED_KEYS " s",
    [PATTERN_PHASES] = PAGED_KEYS " set length",
    [PATTERN_MATRIX] = COMMON_KEYS " rows columns element order",
};

struct reading {
    struct generator_spec *spec;
    double hot_fraction; /* until the number of pages is known */
};

static const char *positive(const char *problem, const uint64_t *value)
{
    return problem              ? problem
           : *value == 0        ? "must be at least 1"
           : *value > MAX_COUNT ? "is too large"
                                : NULL;
}

static const char *parse_either(const char *text, const char *choices, const char *problem,
                                bool *second)
{
    *second = word_place(word_of(text), choices) == 1;
    return word_is_in(word_of(text), choices) ? NULL : problem;
}

static const char *parse_exponent(const char *text, double *exponent)
{
    char *end;

    *exponent = strtod(text, &end);
    return *text && !*end && *exponent >= 0 && *exponent <= MAX_EXPONENT
               ? NULL
               : "is not a number from 0 to 10";
}

static const char *parse_setting(struct reading *reading, struct word key, const char *text)
{
    struct generator_spec *spec = reading->spec;
    uint64_t *const counts[] = {&spec->refs, &spec->pages,   &spec->set, &spec->length,
                                &spec->rows, &spec->columns, &spec->hot};
    uint64_t *const sizes[] = {&spec->page, &spec->stride, &spec->element};
    int count = word_place(key, "refs pages set length rows columns hot");
    int size = word_place(key, "page stride element");

    if (word_is_in(key, "hot") && strpbrk(text, ".%"))
        return parse_fraction(text, &reading->hot_fraction);
    if (count >= 0)
        return positive(parse_count(text, counts[count]), counts[count]);
    if (size >= 0)
        return positive(parse_size(text, sizes[size]), sizes[size]);
    if (word_is_in(key, "writes share"))
        return parse_fraction(text, word_is_in(key, "writes") ? &spec->writes : &spec->share);
    if (word_is_in(key, "seed scan"))
        return parse_number(text, word_is_in(key, "seed") ? &spec->seed : &spec->scan);
    if (word_is_in(key, "base"))
        return parse_size(text, &spec->base);
    if (word_is_in(key, "rest"))
        return parse_either(text, "cold all", "is neither cold nor all", &spec->rest_is_all);
    if (word_is_in(key, "order"))
        return parse_either(text, "rows columns", "is neither rows nor columns", &spec->by_columns);
    return parse_exponent(text, &spec->exponent);
}

static bool read_setting(struct reading *reading, const char *name, const char *setting,
                         struct error *error)
{
    const char *keys = keys_of[reading->spec->pattern];
    struct word key = {setting, strcspn(setting, "=")};

    if (!word_is_in(key, keys) || !setting[key.length])
        return fail(error, "--generate: %s is not KEY=VALUE with one of the keys of %s: %s",
                    quote_text(setting).text, name, keys);

    const char *value = setting + key.length + 1, *problem = parse_setting(reading, key, value);

    return !problem || fail(error, "--generate: %.*s %s %s", (int)key.length, key.text,
                            quote_text(value).text, problem);
}

static bool read_name(const char *name, struct generator_spec *spec, struct error *error)
{
    struct word word = word_of(name);
    int pattern = word_is_in(word, "80/20 hot-cold")               ? PATTERN_HOT_COLD
                  : word_is_in(word, "matrix-rows matrix-columns") ? PATTERN_MATRIX
                                                                   : word_place(word, PATTERNS);

    if (pattern < 0)
        return fail(error, "--generate: %s is not a generator; use one of: " PATTERNS,
                    quote_text(name).text);
    *spec = (struct generator_spec){
        .pattern = (enum pattern)pattern,
        .pages = 100,
        .seed = NEVER,
        .writes = pattern == PATTERN_MATRIX ? 1 : 0.25,
        .share = 0.8,
        .exponent = 1,
        .length = 1000,
        .rows = 128,
        .columns = 1024,
        .element = 4,
        .by_columns = word_is_in(word, "matrix-columns"),
    };
    return true;
}

/* The defaults that follow from other settings, and the settings that must agree. */
static bool complete(const struct reading *reading, struct error *error)
{
    struct generator_spec *spec = reading->spec;

    if (spec->rows > MAX_COUNT / spec->columns || spec->scan > MAX_COUNT / spec->pages)
        return fail(error, "--generate: that is too many references; make it smaller");
    if (spec->refs == 0)
        spec->refs = spec->pattern == PATTERN_MATRIX ? spec->rows * spec->columns : 10000;
    if (spec->hot == 0)
        spec->hot = max_u64(1, (uint64_t)(reading->hot_fraction * (double)spec->pages + 0.5));
    if (spec->set == 0)
        spec->set = divide_up(spec->pages, 10);
    if (spec->pattern == PATTERN_HOT_COLD && spec->hot >= spec->pages)
        return fail(error, "--generate: hot leaves no cold pages; make it less than pages");
    return spec->set <= spec->pages ||
           fail(error, "--generate: set is more than pages; raise pages");
}

bool parse_generator_spec(const char *text, struct generator_spec *spec, struct error *error)
{
    struct reading reading = {spec, .hot_fraction = 0.2};
    char *copy = copy_text(text), *rest = copy;
    const char *name = strsep(&rest, ":");
    bool valid = read_name(name, spec, error);

    while (valid && rest)
        valid = read_setting(&reading, name, strsep(&rest, ":"), error);
    free(copy);
    return valid && complete(&reading, error);
}
