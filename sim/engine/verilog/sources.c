#include "sim/engine/verilog/sources.h"

#include "model/base/allocate.h"
#include "model/types.h"
#include "sim/host/cache.h"
#include "sim/input/file/lines.h"

#include <ctype.h>
#include <dirent.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const struct {
    const char *path, *text;
} built_in[] = {
#include "embedded_sources.h"
};

const char *built_in_text(const char *path)
{
    for (size_t i = 0; i < COUNT_OF(built_in); i++) {
        if (strcmp(built_in[i].path, path) == 0)
            return built_in[i].text;
    }
    abort();
}

static bool has_extension(const char *path, const char *extension)
{
    const char *dot = strrchr(path, '.');

    return dot && strcasecmp(dot, extension) == 0;
}

static bool holds_modules(const char *path)
{
    return has_extension(path, ".v") || has_extension(path, ".sv");
}

bool source_has_modules(const struct source *source)
{
    return holds_modules(source->path);
}

static void add(struct sources *sources, struct source source)
{
    sources->files = make_room(sources->files, sources->count, &sources->capacity, sizeof source);
    sources->files[sources->count++] = source;
}

/* Moves past spaces, punctuation, comments and strings to a word, and returns its length. */
static size_t next_word(const char **text)
{
    const char *at = *text;
    size_t length = 0;

    while (*at && !isalpha((unsigned char)*at) && *at != '_') {
        const char *end = NULL;

        if (at[0] == '/' && at[1] == '/')
            end = strchr(at, '\n');
        else if (at[0] == '/' && at[1] == '*')
            end = strstr(at + 2, "*/");
        else if (at[0] == '"')
            end = strpbrk(at + 1, "\"\n");
        at = (end ? end : at) + 1;
    }
    while (isalnum((unsigned char)at[length]) || at[length] == '_')
        length++;
    *text = at;
    return length;
}

/* Moves to the name of the next module that the text defines, and returns its length. */
static size_t next_module(const char **text)
{
    for (size_t length; (length = next_word(text)) != 0;) {
        bool keyword = length == strlen("module") && strncmp(*text, "module", length) == 0;

        *text += length;
        if (keyword)
            return next_word(text);
    }
    return 0;
}

static bool defines(const char *text, const char *name, size_t name_length)
{
    for (size_t length; (length = next_module(&text)) != 0;) {
        if (length == name_length && strncmp(text, name, length) == 0)
            return true;
    }
    return false;
}

/* Each built-in file holds one module, or is a header that is known by its file name. */
static bool is_replaced(const struct sources *sources, const char *path, const char *text)
{
    size_t length = next_module(&text);

    for (size_t i = 0; i < sources->count; i++) {
        const struct source *file = &sources->files[i];

        if (file->origin && (length ? source_has_modules(file) && defines(file->text, text, length)
                                    : strcmp(basename(file->path), basename(path)) == 0))
            return true;
    }
    return false;
}

/* Through the line reader, so that any editor's encoding and line endings will do. */
char *read_source(const char *path, struct error *error)
{
    struct lines *lines = lines_open(path, error);
    char *text = copy_text("");
    size_t length = 0;

    for (const char *line; lines && (line = lines_next(lines, error));) {
        size_t size = strlen(line) + 2;

        text = reallocate(text, length + size, 1);
        length += (size_t)snprintf(text + length, size, "%s\n", line);
    }
    if (lines)
        lines_close(lines);
    return text;
}

/* Each odd byte of the name is spelled as _XX. */
static char *plain_path(const char *name)
{
    char *path = allocate(sizeof "yours/" + 3 * strlen(name), 1), *end = stpcpy(path, "yours/");

    for (const unsigned char *at = (const unsigned char *)name; *at; at++)
        end += snprintf(end, 4, isalnum(*at) || strchr("._-", *at) ? "%c" : "_%02x", *at);
    return path;
}

static int is_verilog(const struct dirent *file)
{
    const char *name = file->d_name;

    return name[0] != '.' &&
           (holds_modules(name) || has_extension(name, ".vh") || has_extension(name, ".svh"));
}

static bool add_folder(struct sources *sources, const char *folder, struct error *error)
{
    struct dirent **files;
    int count = scandir(folder, &files, is_verilog, alphasort);

    if (count < 0)
        return fail(error, "%s: %s; --rtl takes a folder of Verilog files", folder,
                    strerror(errno));

    const char *slash = folder[strlen(folder) - 1] == '/' ? "" : "/";

    for (int i = 0; i < count; i++) {
        char *origin = format_text("%s%s%s", folder, slash, files[i]->d_name);

        add(sources,
            (struct source){plain_path(files[i]->d_name), origin, read_source(origin, error)});
        free(files[i]);
    }
    free(files);
    return !failed(error);
}

static bool nothing_replaced(const char *folder, struct error *error)
{
    char names[1024] = "";

    for (size_t i = 0; i < COUNT_OF(built_in); i++) {
        const char *name = built_in[i].text;
        int length = holds_modules(built_in[i].path) ? (int)next_module(&name) : 0;
        size_t used = strlen(names);

        if (length)
            snprintf(names + used, sizeof names - used, "%s%.*s", used ? ", " : "", length, name);
    }
    return fail(error, "%s: no .v file here defines a module that --rtl can replace: %s", folder,
                names);
}

bool sources_load(struct sources *sources, const char *folder, struct error *error)
{
    bool replaced = false;

    if (folder && !add_folder(sources, folder, error))
        return false;
    for (size_t i = 0; i < COUNT_OF(built_in); i++) {
        if (is_replaced(sources, built_in[i].path, built_in[i].text))
            replaced = true;
        else
            add(sources, (struct source){.path = copy_text(built_in[i].path),
                                         .text = copy_text(built_in[i].text)});
    }
    return !folder || replaced || nothing_replaced(folder, error);
}

void sources_clear(struct sources *sources)
{
    for (size_t i = 0; i < sources->count; i++) {
        free(sources->files[i].path);
        free(sources->files[i].origin);
        free(sources->files[i].text);
    }
    free(sources->files);
    *sources = (struct sources){0};
}

bool sources_write(const struct sources *sources, const char *folder, struct error *error)
{
    for (size_t i = 0; i < sources->count; i++) {
        if (!write_source(folder, sources->files[i].path, sources->files[i].text, error))
            return false;
    }
    return true;
}

static const struct source *users_file_at(const struct sources *sources, const char *text)
{
    for (size_t i = 0; i < sources->count; i++) {
        const struct source *file = &sources->files[i];
        size_t length = strlen(file->path);

        if (file->origin && strncmp(text, file->path, length) == 0 &&
            !isalnum((unsigned char)text[length]))
            return file;
    }
    return NULL;
}

char *sources_translate(const struct sources *sources, const char *message)
{
    char *text = NULL;
    size_t length = 0, capacity = 0;

    for (bool more = true; more;) {
        const struct source *file = users_file_at(sources, message);
        size_t count = file ? strlen(file->origin) : 1;

        text = make_room(text, length + count, &capacity, 1);
        memcpy(text + length, file ? file->origin : message, count);
        length += count;
        more = *message != '\0';
        message += file ? strlen(file->path) : 1;
    }
    return text;
}
