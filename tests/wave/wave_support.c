#include "tests/wave/wave_support.h"

#include <criterion/criterion.h>
#include <stdio.h>
#include <string.h>

const char *wave_text(const char *path)
{
    if (!strstr(path, ".fst"))
        return read_file(path, NULL);

    const struct run *run = run_program("fst2vcd", path);

    assert_status(run, 0);
    return run->out;
}

static const char *next_line(const char *line)
{
    const char *end = strchr(line, '\n');

    return end ? end + 1 : "";
}

static const char *code_of(const char *vcd, const char *signal)
{
    char scope[256] = "", name[128], code[16];

    for (const char *line = vcd; *line; line = next_line(line)) {
        size_t length = strlen(scope);

        if (sscanf(line, "$scope module %127s", name) == 1) {
            snprintf(scope + length, sizeof scope - length, "%s.", name);
        } else if (strncmp(line, "$upscope", strlen("$upscope")) == 0) {
            const char *dot = memrchr(scope, '.', length - 1);

            scope[dot ? dot - scope + 1 : 0] = '\0';
        } else if (sscanf(line, "$var %*s %*s %15s %127s", code, name) == 2 &&
                   strncmp(signal, scope, length) == 0 && strcmp(signal + length, name) == 0) {
            return text_of("%s", code);
        }
    }
    cr_assert_fail("the waveform has no signal %s", signal);
    return "";
}

const char *wave_changes(const char *vcd, const char *signal)
{
    const char *code = code_of(vcd, signal), *time = "";
    char *changes = NULL, *rest;
    size_t size;
    FILE *out = open_memstream(&changes, &size);
    char *body = keep(strdup(strstr(vcd, "$enddefinitions")));

    for (char *line = strtok_r(body, "\n", &rest); line; line = strtok_r(NULL, "\n", &rest)) {
        const char *space = strrchr(line, ' '), *value = space ? line + 1 : line;

        if (*line == '#')
            time = line + 1;
        if (strchr("#$", *line) || strcmp(space ? space + 1 : line + 1, code) != 0)
            continue;
        while (*line == 'b' && *value == '0' && value + 1 < space)
            value++;
        fprintf(out, "%s%s=%.*s", ftell(out) ? " " : "", time, space ? (int)(space - value) : 1,
                value);
    }
    fclose(out);
    return keep(changes);
}

const char *wave_values(const char *path, const char *signal, const char *how)
{
    const char *space = strchr(how, ' ');
    const struct run *run =
        run_program("waves/values", path, signal, space ? "when" : how, space ? space + 1 : "");

    assert_status(run, 0);
    return text_of("%.*s", (int)strcspn(run->out, "\n"), run->out);
}
