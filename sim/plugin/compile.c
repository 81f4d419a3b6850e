#include "sim/plugin/compile.h"

#include "model/base/allocate.h"
#include "sim/host/cache.h"
#include "sim/host/tool.h"

#include <stdlib.h>
#include <string.h>

#define COMPILER "cc"
#define LIBRARY  "plugin.so"

/* These warnings are errors because each one ends in a crash that is harder to understand. */
#define COMPILER_FLAGS                                                                             \
    "-O2", "-g", "-fPIC", "-Werror=implicit-function-declaration", "-Werror=return-type",          \
        "-Werror=incompatible-pointer-types", "-Werror=int-conversion"

/* -Bsymbolic keeps a user's `step` or `clock` from meaning the C library's. */
#define LINKER_FLAGS "-shared", "-Wl,-z,defs", "-Wl,-Bsymbolic"

/* The headers are built into the program, so that they are at hand and of the right version
 * wherever the program is moved. */
__asm__(".pushsection .rodata\n"
        ".global policy_header_text\n"
        "policy_header_text: .incbin \"include/mmulab/policy.h\"\n"
        ".byte 0\n"
        ".global pager_header_text\n"
        "pager_header_text: .incbin \"include/mmulab/pager.h\"\n"
        ".byte 0\n"
        ".popsection");
extern const char policy_header_text[], pager_header_text[];

struct compilation {
    const char *option;
    const char *path; /* as the user gave it */
    char *argument;   /* the same, in a form that cannot be taken for an option */
    char *include_folder;
};

static bool write_header(void *context, const char *folder, struct error *error)
{
    (void)context;
    return write_source(folder, "mmulab/policy.h", policy_header_text, error) &&
           write_source(folder, "mmulab/pager.h", pager_header_text, error);
}

static char *header_folder(struct error *error)
{
    struct cache_entry entry = {.kind = "include", .key = NEW_KEY, .build = write_header};

    key_add_text(&entry.key, policy_header_text);
    key_add_text(&entry.key, pager_header_text);
    return cache_get(&entry, error);
}

static bool does_not_compile(const struct compilation *job, const char *output, struct error *error)
{
    size_t length = strlen(output);

    if (length > 0 && output[length - 1] == '\n')
        length--;
    return fail(error, "%s %s does not compile:\n%.*s", job->option, job->path, (int)length,
                output);
}

static bool build_library(void *context, const char *folder, struct error *error)
{
    const struct compilation *job = context;
    char *library = format_text("%s/" LIBRARY, folder), *output;
    const char *const command[] = {
        COMPILER,      COMPILER_FLAGS, LINKER_FLAGS, "-I",  job->include_folder,
        job->argument, "-o",           library,      "-lm", NULL};
    bool built = tool_run(".", command, &output) || does_not_compile(job, output, error);

    free(output);
    free(library);
    return built;
}

/* The key is of the preprocessed text, so that an edit to any included file is noticed. */
static bool key_add_source(uint64_t *key, const struct compilation *job, struct error *error)
{
    const char *const preprocess[] = {COMPILER,      "-E", "-I", job->include_folder,
                                      job->argument, NULL};
    const char *const check[] = {
        COMPILER, "-fsyntax-only", "-I", job->include_folder, job->argument, NULL};
    char *output;
    bool preprocessed = tool_run(".", preprocess, &output);

    key_add_text(key, output);
    free(output);
    if (preprocessed)
        return true;

    /* Again, for the messages without the text. */
    tool_run(".", check, &output);
    does_not_compile(job, output, error);
    free(output);
    return false;
}

char *plugin_compile(const char *option, const char *path, struct error *error)
{
    struct compilation job = {.option = option, .path = path};
    struct cache_entry entry = {"policy", NEW_KEY, build_library, &job};
    char *folder = NULL, *library = NULL;

    if (!key_add_tool(&entry.key, COMPILER)) {
        fail(error, "%s %s: there is no C compiler called cc; install gcc and libc6-dev", option,
             path);
        return NULL;
    }
    key_add_text(&entry.key, MMULAB_VERSION);
    job.argument = format_text("%s%s", strchr("-@", path[0]) ? "./" : "", path);
    job.include_folder = header_folder(error);
    if (job.include_folder && key_add_source(&entry.key, &job, error))
        folder = cache_get(&entry, error);
    if (folder)
        library = format_text("%s/" LIBRARY, folder);
    free(folder);
    free(job.include_folder);
    free(job.argument);
    return library;
}
