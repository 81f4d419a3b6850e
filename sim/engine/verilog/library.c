#include "sim/engine/verilog/library.h"

#include "model/base/allocate.h"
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
#define COMPILER                                                                                   \
    "g++ -std=gnu++17 -O2 -w -pipe -fPIC -fvisibility=hidden -fno-stack-protector "                \
    "-fcf-protection=none -fno-tree-slp-vectorize -ffunction-sections -fdata-sections -pthread "   \
    "-I. -Ilibrary "                                                                               \
    "-Ilibrary/include -Ilibrary/include/vltstd"

void library_start_command(struct invocation *command)
{
    invocation_add_all(command, COMPILER);
}

bool library_key(uint64_t *key, struct error *error)
{
    const char *root = getenv("VERILATOR_ROOT"), *missing = NULL;

    *key = NEW_KEY;
    if (!key_add_tool(key, "g++"))
        missing = "g++";
    if (!key_add_tool(key, "verilator"))
        missing = "verilator";
    key_add_tool(key, "verilator_bin");
    key_add_text(key, root ? root : "");
    key_add_text(key, COMPILER);
    key_add_text(key, built_in_text(HEADER));
    key_add_text(key, built_in_text(SOURCE));
    return !missing || fail(error,
                            "simulating the Verilog needs %s, which is not in PATH; install it "
                            "(apt-get install verilator g++), or use --engine model",
                            missing);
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
    char *output;

    if (!tool_run(folder, command, &output)) {
        fail(error, "verilator failed; --engine model does without it\n%s", output);
        free(output);
        return false;
    }

    /* Perl's warnings about the locale come first. */
    char *end = strrchr(output, '\n');

    if (end)
        *end = '\0';
    end = strrchr(output, '\n');

    char *headers = format_text("%s/include", end ? end + 1 : output);
    bool linked = add_link(folder, "include", headers, error);

    free(headers);
    free(output);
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
    return add_link(folder, "library", ".", error) && link_verilator_headers(folder, error) &&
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
