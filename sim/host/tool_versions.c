#include "sim/host/tool.h"

#include "model/base/allocate.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define DIGITS "0123456789"

/* The path that would be run, which the caller frees; or NULL. */
static char *search_path(const char *name, struct stat *file)
{
    const char *search = getenv("PATH");
    char *folders = copy_text(search ? search : "/bin:/usr/bin"), *path = NULL;

    for (char *rest = folders; rest && !path;) {
        const char *folder = strsep(&rest, ":");

        path = format_text("%s/%s", *folder ? folder : ".", name);
        if (stat(path, file) != 0 || !S_ISREG(file->st_mode) || access(path, X_OK) != 0) {
            free(path);
            path = NULL;
        }
    }
    free(folders);
    return path;
}

/* A program's place, size and date stand for its version: asking would take longer than a short
 * run. */
bool key_add_tool(uint64_t *key, const char *name)
{
    struct stat file;
    char *path = search_path(name, &file);

    if (!path)
        return false;
    key_add_text(key, path);
    key_add_number(key, (uint64_t)file.st_size);
    key_add_number(key, (uint64_t)file.st_mtime);
    free(path);
    return true;
}

/* Frees `problem`. */
static bool say_how_to_get(const struct tool_need *need, char *problem, const char *from_debian,
                           struct error *error)
{
    fail(error, "%s needs %s\n  %s: sudo apt-get install %s%s%s%s%s", need->purpose, problem,
         from_debian, need->debian,
         need->conda ? "\n  anywhere, with no root: conda install -c conda-forge " : "",
         need->conda ? need->conda : "", need->otherwise ? "\n  or " : "",
         need->otherwise ? need->otherwise : "");
    free(problem);
    return false;
}

bool tool_find(const struct tool_need *need, struct error *error)
{
    uint64_t unused = NEW_KEY;

    return key_add_tool(&unused, need->program) ||
           say_how_to_get(need, format_text("%s, which is not in PATH", need->program),
                          "on Debian or Ubuntu", error);
}

/* The first number with a dot in it, as in "Verilator 5.006 2023-01-22"; or NULL. */
static const char *version_in(const char *text)
{
    while (*(text += strcspn(text, DIGITS))) {
        const char *end = text + strspn(text, DIGITS);

        if (end[0] == '.' && isdigit((unsigned char)end[1]))
            return text;
        text = end;
    }
    return NULL;
}

static bool is_older(const char *version, const char *least)
{
    for (char *end; *least; least = end + (*end == '.')) {
        unsigned long has = 0;

        if (isdigit((unsigned char)*version)) {
            has = strtoul(version, &end, 10);
            version = end + (*end == '.');
        }

        unsigned long needs = strtoul(least, &end, 10);

        if (has != needs)
            return has < needs;
    }
    return false;
}

/* A tool that gives no version gets the benefit of the doubt. */
bool tool_require(const struct tool_need *need, struct error *error)
{
    if (!tool_find(need, error))
        return false;
    if (!need->least)
        return true;

    const char *option = need->version_option ? need->version_option : "--version";
    struct tool_output output;
    bool answered =
        tool_finish(tool_start(".", (const char *const[]){need->program, option, NULL}), &output);
    const char *version =
        answered ? version_in(output.size ? output.bytes : output.messages) : NULL;
    bool too_old = version && is_older(version, need->least);

    if (too_old)
        say_how_to_get(need,
                       format_text("%s %s or newer, but the one in PATH is %.*s", need->program,
                                   need->least, (int)strspn(version, DIGITS "."), version),
                       "on Debian 12, Ubuntu 24.04 or later", error);
    tool_output_free(&output);
    return !too_old;
}
