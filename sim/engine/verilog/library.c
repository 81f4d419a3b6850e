#include "sim/engine/verilog/library.h"

#include "model/base/allocate.h"
#include "model/types.h"
#include "sim/engine/verilog/sources.h"
#include "sim/host/cache.h"
#include "sim/host/tool.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define HEADER "sim/engine/verilog/runtime.h"
#define SOURCE "sim/engine/verilog/runtime.cpp"

/* A precompiled header serves only compilations with the same flags. Packing pins into vectors
 * costs more than copying them one by one. */
#define FLAGS                                                                                      \
    "-std=gnu++17 -O2 -w -pipe -fPIC -fvisibility=hidden -fno-stack-protector "                    \
    "-fcf-protection=none -fno-tree-slp-vectorize -ffunction-sections -fdata-sections -pthread "   \
    "-I. -Ilibrary -Ilibrary/include -Ilibrary/include/vltstd"

#define PURPOSE   "simulating the Verilog"
#define OTHERWISE "use --engine model"

static const struct tool_need verilator = {"verilator", PURPOSE,   "verilator", "verilator",
                                           "5.006",     OTHERWISE, NULL};

/* The first that is installed is used. */
static const struct tool_need compilers[] = {
    {"g++", PURPOSE, "g++", "cxx-compiler", "8.1", OTHERWISE, NULL},
    {"clang++", PURPOSE, "clang", "clangxx", "9.0", OTHERWISE, NULL},
};

static const struct tool_need *compiler(void)
{
    for (size_t i = 0; i < COUNT_OF(compilers); i++) {
        if (tool_find(&compilers[i], &(struct error){0}))
            return &compilers[i];
    }
    return &compilers[0];
}

void library_start_command(struct invocation *command)
{
    invocation_add(command, "%s", compiler()->program);
    invocation_add_all(command, FLAGS);
}

bool library_key(uint64_t *key, struct error *error)
{
    const char *root = getenv("VERILATOR_ROOT");
    const struct tool_need *cxx = compiler();

    *key = NEW_KEY;
    key_add_tool(key, cxx->program);
    key_add_tool(key, "verilator");
    key_add_tool(key, "verilator_bin");
    key_add_text(key, root ? root : "");
    key_add_text(key, FLAGS);
    key_add_text(key, built_in_text(HEADER));
    key_add_text(key, built_in_text(SOURCE));
    return tool_find(&verilator, error) && tool_find(cxx, error);
}

bool run_step(const char *folder, const struct invocation *command, struct error *error)
{
    char *output;
    bool done =
        tool_run(folder, (const char *const *)command->words, &output) ||
        fail(error, "%s failed; --engine model does without it\n%s", command->words[0], output);

    free(output);
    return done;
}

/* Tools get only relative paths, through links, so it does not matter what a real path holds. */
static bool add_link(const char *folder, const char *name, const char *target, struct error *error)
{
    char *path = format_text("%s/%s", folder, name);
    bool linked =
        symlink(target, path) == 0 ||
        fail(error, "%s: %s; set XDG_CACHE_HOME to another folder", path, strerror(errno));

    free(path);
    return linked;
}

static bool link_verilator_headers(const char *folder, struct error *error)
{
    const char *command[] = {"verilator", "--getenv", "VERILATOR_ROOT", NULL};
    struct tool_output output;
    bool answered =
        tool_finish(tool_start(folder, command), &output) ||
        fail(error, "verilator failed; --engine model does without it\n%s", output.messages);
    char *headers = format_text("%.*s/include", (int)strcspn(output.bytes, "\n"), output.bytes);
    bool linked = answered && add_link(folder, "include", headers, error);

    free(headers);
    tool_output_free(&output);
    return linked;
}

static bool compile(const char *folder, const char *arguments, struct error *error)
{
    struct invocation command = {0};

    library_start_command(&command);
    invocation_add_all(&command, arguments);

    bool compiled = run_step(folder, &command, error);

    invocation_clear(&command);
    return compiled;
}

static bool build(void *context, const char *folder, struct error *error)
{
    (void)context;
    return tool_require(&verilator, error) && tool_require(compiler(), error) &&
           add_link(folder, "library", ".", error) && link_verilator_headers(folder, error) &&
           write_source(folder, HEADER, built_in_text(HEADER), error) &&
           write_source(folder, SOURCE, built_in_text(SOURCE), error) &&
           compile(folder, "-O0 -c " SOURCE " -o runtime.o", error) &&
           compile(folder, "-x c++-header " HEADER " -o " HEADER ".gch", error);
}

bool library_provide(uint64_t key, const char *folder, struct error *error)
{
    char *library = cache_get(&(struct cache_entry){"verilator", key, build, NULL}, error);
    bool provided = library && add_link(folder, "library", library, error);

    free(library);
    return provided;
}
