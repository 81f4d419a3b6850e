/* A scenario that comes down a pipe has no name to go by. */
#include "sim/input/scenario/scenario.h"
#include "sim/input/scenario/syntax.h"

#include <fnmatch.h>

#define LINES_SNIFFED 100U

/* A trace may have a title such as "Process 1" and then "read 0x10", but it maps no memory. */
static bool starts_like_scenario(struct lines *lines, struct error *error)
{
    bool in_body = false;

    for (char *line; lines_number(lines) < LINES_SNIFFED && (line = lines_next(lines, error));) {
        struct statement statement = {.lines = lines, .error = error};

        if (!statement_split(&statement, line))
            return false;
        if (statement.count == 0)
            continue;
        if (in_body && is_command(word_of(statement.words[0])) &&
            !word_is_in(word_of(statement.words[0]), "read write fetch"))
            return true;
        in_body |= is_body_heading(word_of(statement.words[0]));
    }
    return false;
}

bool is_scenario(struct source *source)
{
    if (fnmatch("*.scn?(.gz|.xz|.bz2|.zst|.zip|.txt)", source_name(source),
                FNM_EXTMATCH | FNM_CASEFOLD) == 0)
        return true;

    struct error ignored = {0}; /* the reader that follows will meet it again */
    struct lines *lines = lines_from(source, &ignored);
    bool found = lines && starts_like_scenario(lines, &ignored);

    lines_close(lines);
    return found;
}
