#include "sim/plugin/plugin.h"

#include "model/base/allocate.h"
#include "sim/host/foreign_code.h"
#include "sim/plugin/instance.h"

#include <dlfcn.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* Loaded code belongs to the process, and so does the list of it. Every run of a sweep thus gets
 * the same plug-in, even if its file is edited meanwhile. */
static struct plugin *loaded;
static pthread_mutex_t loading = PTHREAD_MUTEX_INITIALIZER;

static bool ends_with(const char *text, size_t length, const char *ending)
{
    size_t size = strlen(ending);

    return length >= size && strncmp(text + length - size, ending, size) == 0;
}

static bool exists(const char *text, size_t length)
{
    char *path = format_text("%.*s", (int)length, text);
    bool found = access(path, F_OK) == 0;

    free(path);
    return found;
}

/* A colon may belong to the path or start a setting, so the files that exist settle it. */
size_t plugin_path_length(const char *spec)
{
    size_t shortest = 0;

    for (size_t length = strcspn(spec, ":");; length += 1 + strcspn(spec + length + 1, ":")) {
        if (ends_with(spec, length, ".c") || ends_with(spec, length, ".so")) {
            if (exists(spec, length))
                return length;
            shortest = shortest ? shortest : length;
        }
        if (spec[length] == '\0')
            return shortest;
    }
}

static const struct policy_type *open_library(const char *path, const char *library,
                                              struct error *error)
{
    const char *why;
    void *handle = foreign_code_open(library, &why);

    if (!handle) {
        fail(error, "--policy %s cannot be loaded: %s", path, why);
        return NULL;
    }

    const struct policy_type *const *type = dlsym(handle, PLUGIN_SYMBOL);

    if (!type)
        fail(error, "--policy %s registers no policy; end it with REGISTER_POLICY(your_type);",
             path);
    else if ((*type)->api_version != POLICY_API_VERSION)
        fail(error,
             "--policy %s is for version %u of the policy interface, but this is version %d; "
             "set .api_version = POLICY_API_VERSION and compile it again",
             path, (*type)->api_version, POLICY_API_VERSION);
    else if (!(*type)->name || !(*type)->choose_victim)
        fail(error, "--policy %s: its struct policy_type must set .name and .choose_victim", path);
    else
        return *type;
    dlclose(handle);
    return NULL;
}

static struct plugin *load(const char *path, struct error *error)
{
    struct library library;

    if (!library_load(&library, "--policy", path, error))
        return NULL;

    const struct policy_type *type = open_library(path, library.file, error);

    if (type)
        return plugin_create(library, type);
    library_free(&library);
    return NULL;
}

const struct policy_type *plugin_load(const char *path, struct error *error)
{
    struct plugin *plugin;

    pthread_mutex_lock(&loading);
    for (plugin = loaded; plugin && strcmp(plugin->library.path, path) != 0;)
        plugin = plugin->next;
    if (!plugin && (plugin = load(path, error))) {
        plugin->next = loaded;
        loaded = plugin;
    }
    pthread_mutex_unlock(&loading);
    return plugin ? &plugin->type : NULL;
}
