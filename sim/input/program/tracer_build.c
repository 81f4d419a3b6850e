#include "sim/input/program/tracer_build.h"

#include "sim/host/cache.h"
#include "sim/host/tool.h"

#include <stdlib.h>
#include <string.h>

static const struct {
    const char *path, *text;
} sources[] = {
#include "tracer_sources.h"
};

static const char *last_line(char *text)
{
    size_t length = strlen(text);

    while (length > 0 && text[length - 1] == '\n')
        text[--length] = '\0';
    return strrchr(text, '\n') ? strrchr(text, '\n') + 1 : text;
}

static bool build(void *context, const char *folder, struct error *error)
{
    char *output;

    (void)context;
    for (size_t i = 0; i < COUNT_OF(sources); i++) {
        if (!write_source(folder, sources[i].path, sources[i].text, error))
            return false;
    }

    bool built =
        tool_run(folder, (const char *const[]){"/bin/sh", "tracer/build", NULL}, &output) ||
        fail(error, "%s", last_line(output));

    free(output);
    return built;
}

char *tracer_build(struct error *why_not)
{
    struct cache_entry entry = {.kind = "tracer", .key = NEW_KEY, .build = build};

    if (!key_add_tool(&entry.key, "cc")) {
        fail(why_not, "there is no C compiler called cc");
        return NULL;
    }
    key_add_tool(&entry.key, "valgrind");
    for (size_t i = 0; i < COUNT_OF(sources); i++)
        key_add_text(&entry.key, sources[i].text);
    return cache_get(&entry, why_not);
}
