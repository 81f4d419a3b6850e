/* Values with several parts: 16K:4:64, hdd:rate=1M, pff:high=0.02. */
#include "sim/options/option_values.h"

#include "model/base/allocate.h"
#include "sim/host/units.h"
#include "sim/options/options.h"
#include "sim/options/word_lists.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define MILLISECOND ((picoseconds_t)1000000000)

static const struct disk_config hdd = {10 * MILLISECOND, 100U << 20};
static const struct disk_config ssd = {MILLISECOND / 10, 500U << 20};
static const struct load_config usual_load = {
    .window = 10000, .tick = 1000, .low = 0.001, .high = 0.01};

struct parts {
    const struct option_info *option;
    const char *whole;
    char *rest; /* NULL after the last part */
    struct error *error;
};

static bool is_off(const char *text)
{
    return word_is_in(word_of(text), "none off 0");
}

static bool has_parts(const struct parts *parts, size_t wanted, const char *example)
{
    size_t count = 1;

    for (const char *each = parts->whole; *each; each++)
        count += *each == ':';
    return count == wanted ||
           fail(parts->error, "--%s: '%.100s' is not %s, such as %s", parts->option->name,
                parts->whole, parts->option->value_name, example);
}

static bool refuse(const struct parts *parts, const char *reason)
{
    return fail(parts->error, "--%s %.100s: %s", parts->option->name, parts->whole, reason);
}

/* `problem` is what a parser of sim/host/units.h said about `part`. */
static bool accept(const struct parts *parts, const char *part, const char *problem)
{
    return !problem || fail(parts->error, "--%s %.100s: '%.100s' %s", parts->option->name,
                            parts->whole, part, problem);
}

static bool next_number(struct parts *parts, const char *(*parse)(const char *, uint64_t *),
                        uint64_t *number)
{
    const char *part = strsep(&parts->rest, ":");

    return accept(parts, part, parse(part, number));
}

/* Reads KEY=VALUE, where KEY is one of `keys`. Returns its position, or -1 on a failure. */
static int next_setting(struct parts *parts, const char *keys, char **value)
{
    *value = strsep(&parts->rest, ":");

    const char *key = strsep(value, "=");
    int index = word_place(word_of(key), keys);

    if (index >= 0 && *value)
        return index;

    char *known = words_in_prose(keys);
    char *problem = *keys ? format_text("is not a setting; write KEY=VALUE, where KEY is %s", known)
                          : copy_text("is too much; this takes no settings");
    accept(parts, key, problem);
    free(problem);
    free(known);
    return -1;
}

static bool parse_cache(struct parts *parts, struct cache_config *cache)
{
    *cache = (struct cache_config){0};
    if (is_off(parts->whole))
        return true;
    return has_parts(parts, 3, "16K:4:64") && next_number(parts, parse_size, &cache->size) &&
           next_number(parts, parse_count, &cache->ways) &&
           next_number(parts, parse_size, &cache->line) &&
           ((cache->size && cache->ways && cache->line) ||
            refuse(parts, "SIZE, WAYS and LINE must each be at least 1"));
}

static bool parse_watermarks(struct parts *parts, struct paging_config *paging)
{
    paging->low_watermark = paging->high_watermark = 0;
    if (is_off(parts->whole))
        return true;
    if (!has_parts(parts, 2, "4:8") || !next_number(parts, parse_count, &paging->low_watermark) ||
        !next_number(parts, parse_count, &paging->high_watermark))
        return false;
    if (paging->low_watermark > paging->high_watermark)
        return refuse(parts, "LOW is above HIGH; the daemon wakes below LOW free frames and "
                             "sleeps at HIGH, so give the smaller number first");
    if (paging->low_watermark == 0 && paging->high_watermark > 0)
        return refuse(parts, "free frames never fall below a LOW of 0, so the daemon would never "
                             "wake; make LOW at least 1");
    return true;
}

static bool parse_window(struct parts *parts, struct reference_window *window)
{
    *window = (struct reference_window){1, NEVER};
    if (!has_parts(parts, 2, "100:200"))
        return false;
    if (*parts->rest == ':')
        parts->rest++;
    else if (!next_number(parts, parse_count, &window->first))
        return false;
    if (*parts->rest && !next_number(parts, parse_count, &window->last))
        return false;
    window->first = max_u64(window->first, 1);
    return window->first <= window->last ||
           refuse(parts, "TO is before FROM; references are counted from 1");
}

static bool parse_rate(struct parts *parts, char *text, uint64_t *rate)
{
    size_t length = strlen(text);

    if (length > 2 && strcmp(text + length - 2, "/s") == 0)
        text[length - 2] = '\0';
    return accept(parts, text, parse_size(text, rate)) &&
           (*rate || refuse(parts, "at a rate of 0 no transfer would ever end"));
}

static bool parse_disk(struct parts *parts, struct disk_config *disk)
{
    int device = word_place(word_of(strsep(&parts->rest, ":")), parts->option->words);

    if (device < 0) {
        *disk = (struct disk_config){0};
        return !parse_time(parts->whole, &disk->access) ||
               fail(parts->error, "--disk: '%.100s' is not hdd, ssd or a time, such as 10ms",
                    parts->whole);
    }
    *disk = device == 0 ? hdd : ssd;
    while (parts->rest) {
        char *value;
        int key = next_setting(parts, "access rate", &value);

        if (key < 0 || !(key == 0 ? accept(parts, value, parse_time(value, &disk->access))
                                  : parse_rate(parts, value, &disk->rate)))
            return false;
    }
    return true;
}

static bool parse_load_setting(struct parts *parts, struct load_config *load, bool *tick_given)
{
    static const char *const keys[] = {[LOAD_NONE] = "",
                                       [LOAD_WORKING_SET] = "window tick",
                                       [LOAD_PFF] = "low high",
                                       [LOAD_SWAP] = "slice",
                                       [LOAD_KILL] = "window tick"};
    char *value;
    int key = next_setting(parts, keys[load->kind], &value);

    if (key < 0)
        return false;
    if (load->kind == LOAD_SWAP)
        return accept(parts, value, parse_time(value, &load->slice));
    if (load->kind == LOAD_PFF)
        return accept(parts, value, parse_fraction(value, key == 0 ? &load->low : &load->high));
    *tick_given |= key == 1;
    return accept(parts, value, parse_count(value, key == 0 ? &load->window : &load->tick));
}

static bool parse_load_control(struct parts *parts, struct load_config *load)
{
    bool tick_given = false;

    *load = usual_load;
    if (!choice_parse(parts->option, strsep(&parts->rest, ":"), &load->kind, parts->error))
        return false;
    while (parts->rest) {
        if (!parse_load_setting(parts, load, &tick_given))
            return false;
    }
    if (!tick_given)
        load->tick = min_u64(load->tick, divide_up(load->window, 10));

    if (load->window == 0 || load->tick == 0)
        return refuse(parts, "window and tick count references, and must be at least 1");
    if (load->tick > load->window)
        return refuse(parts, "tick is longer than window, so no sample would fall inside it; "
                             "shorten tick or lengthen window");
    if (load->low > load->high)
        return refuse(parts, "low is above high; they are 0.001 and 0.01 unless given");
    return true;
}

static bool parse_parts(struct parts *parts, void *value)
{
    switch (parts->option->type) {
    case VALUE_CACHE:
        return parse_cache(parts, value);
    case VALUE_DISK:
        return parse_disk(parts, value);
    case VALUE_WATERMARKS:
        return parse_watermarks(parts, value);
    case VALUE_LOAD_CONTROL:
        return parse_load_control(parts, value);
    default:
        return parse_window(parts, value);
    }
}

bool compound_parse(const struct option_info *option, const char *text, void *value,
                    struct error *error)
{
    char *copy = copy_text(text);
    bool parsed = parse_parts(&(struct parts){option, text, copy, error}, value);

    free(copy);
    return parsed;
}

static char *cache_text(const struct cache_config *cache)
{
    if (!cache->size)
        return copy_text("none");
    return format_text("%s:%" PRIu64 ":%" PRIu64, format_size(cache->size).text, cache->ways,
                       cache->line);
}

static char *disk_text(const struct disk_config *disk)
{
    const char *device = disk->rate == ssd.rate || disk->access == ssd.access ? "ssd" : "hdd";

    if (!disk->rate)
        return copy_text(format_time(disk->access).text);
    if (memcmp(disk, &hdd, sizeof hdd) == 0 || memcmp(disk, &ssd, sizeof ssd) == 0)
        return copy_text(device);
    return format_text("%s:access=%s:rate=%s", device, format_time(disk->access).text,
                       format_size(disk->rate).text);
}

static char *watermarks_text(const struct paging_config *paging)
{
    if (!paging->high_watermark)
        return copy_text("off");
    return format_text("%" PRIu64 ":%" PRIu64, paging->low_watermark, paging->high_watermark);
}

/* Never with an exponent, which parse_fraction does not read. */
static struct unit_text fraction_text(double fraction)
{
    struct unit_text result;

    for (int places = 0; places <= 18; places++) {
        snprintf(result.text, sizeof result.text, "%.*f", places, fraction);
        if (strtod(result.text, NULL) == fraction)
            break;
    }
    return result;
}

static char *load_control_text(const struct option_info *option, const struct load_config *load)
{
    char *name = word_at(option->words, load->kind), *text;

    if (load->window != usual_load.window || load->tick != usual_load.tick)
        text = format_text("%s:window=%" PRIu64 ":tick=%" PRIu64, name, load->window, load->tick);
    else if (load->low != usual_load.low || load->high != usual_load.high)
        text = format_text("%s:low=%s:high=%s", name, fraction_text(load->low).text,
                           fraction_text(load->high).text);
    else if (load->slice)
        text = format_text("%s:slice=%s", name, format_time(load->slice).text);
    else
        return name;
    free(name);
    return text;
}

static char *window_text(const struct reference_window *window)
{
    if (!window->first)
        return NULL;
    if (window->last == NEVER)
        return format_text("%" PRIu64 ":", window->first);
    return format_text("%" PRIu64 ":%" PRIu64, window->first, window->last);
}

char *compound_text(const struct option_info *option, const void *value)
{
    switch (option->type) {
    case VALUE_CACHE:
        return cache_text(value);
    case VALUE_DISK:
        return disk_text(value);
    case VALUE_WATERMARKS:
        return watermarks_text(value);
    case VALUE_LOAD_CONTROL:
        return load_control_text(option, value);
    default:
        return window_text(value);
    }
}
