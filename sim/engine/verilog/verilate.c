#include "sim/engine/verilog/verilate.h"

#include "model/base/allocate.h"
#include "sim/engine/verilog/library.h"
#include "sim/host/cache.h"
#include "sim/host/tool.h"

#include <dirent.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#define OBJECT "mmu.so"

#define STORES "sim/engine/verilog/stores.vlt"

static const char *const shim_files[] = {"sim/engine/verilog/shim.cpp", "sim/engine/verilog/shim.h",
                                         "sim/engine/verilog/signals.h", "model/hw/pins.h", STORES};

struct plan {
    struct invocation verilate, compile;
};

struct job {
    const struct sources *sources;
    const struct verilog_options *options;
    uint64_t library_key;
    struct plan fast, plain; /* with and without what Verilator leaves undocumented */
    struct invocation check; /* whether the fast one is valid C++ with this Verilator */
};

void verilog_add_parameters(struct invocation *command, const struct mmu_parameters *parameters)
{
    static const char *const policies[] = {"lru", "fifo", "plru", "random"};

    invocation_add(command, "-GMODE=\"%s\"", mode_info(parameters->mode)->name);
    invocation_add(command, "-GPAGE_BITS=%u", parameters->page_bits);
    invocation_add(command, "-GADDRESS_BITS=%u", parameters->address_bits);
    invocation_add(command, "-GASID_BITS=%u", parameters->asid_bits);
    invocation_add(command, "-GWALKER=\"%s\"",
                   parameters->walker == BY_HARDWARE ? "hardware" : "software");
    invocation_add(command, "-GTLB_ENTRIES=%u", parameters->tlb_entries);
    invocation_add(command, "-GTLB_WAYS=%u", parameters->tlb_ways);
    invocation_add(command, "-GTLB_POLICY=\"%s\"", policies[parameters->tlb_policy]);
    invocation_add(command, "-GL2_TLB_ENTRIES=%u", parameters->l2_tlb_entries);
    invocation_add(command, "-GL2_TLB_WAYS=%u", parameters->l2_tlb_ways);
    invocation_add(command, "-GWALK_CACHE_ENTRIES=%u", parameters->walk_cache_entries);
    invocation_add(command, "-GCACHE_BYTES=%u", parameters->cache_bytes);
    invocation_add(command, "-GCACHE_WAYS=%u", parameters->cache_ways);
    invocation_add(command, "-GCACHE_LINE_BYTES=%u", parameters->cache_line_bytes);
}

static void plan_verilator(struct invocation *command, const struct job *job,
                           const struct mmu_parameters *parameters)
{
    invocation_add_all(command, "verilator --cc --top-module mmu --prefix Vmmu --Mdir out -Iyours "
                                "-Irtl -O3 --x-assign fast --x-initial fast --no-timing -Wno-fatal "
                                "--quiet-exit --error-limit 5 +1364-2005ext+v --inline-mult 0");
    if (job->options->internals)
        invocation_add(command, "--public-flat-rw");
    else if (job->options->stores)
        invocation_add(command, STORES);
    /* Long loops compile slowly when unrolled, but Verilator needs that for some of a user's. */
    invocation_add_all(command, job->options->rtl_dir ? "--assert" : "--unroll-count 16");
    /* Splitting a block would part its counters from the assignments that they depend on. */
    if (job->options->coverage)
        invocation_add_all(command, "--coverage-line -fno-split");
    verilog_add_parameters(command, parameters);
    for (size_t i = 0; i < job->sources->count; i++) {
        if (source_has_modules(&job->sources->files[i]))
            invocation_add(command, "%s", job->sources->files[i].path);
    }
}

static void plan_compiler(struct invocation *command, const struct job *job,
                          const struct mmu_parameters *parameters)
{
    library_start_command(command);
    invocation_add(command, "-DXLEN=%u", parameters->xlen);
    invocation_add(command, "-DPA_BITS=%u", parameters->pa_bits);
    invocation_add(command, "-DASID_BITS=%u", parameters->asid_bits);
    invocation_add(command, "-DCACHE_LINE_BYTES=%u", parameters->cache_line_bytes);
    if (job->options->internals)
        invocation_add(command, "-DPUBLIC");
    else if (job->options->stores)
        invocation_add(command, "-DSTORES");
    if (job->options->rtl_dir)
        invocation_add(command, "-DFOREIGN");
    if (job->options->brief)
        invocation_add(command, "-Og"); /* unlike -O0, it can use the precompiled header */
    if (job->options->coverage)
        invocation_add_all(command, "-DCOVERAGE -O0");
    invocation_add(command, "%s", shim_files[0]);
    invocation_add_all(command, "library/runtime.o -shared -Wl,--gc-sections,-z,defs -o " OBJECT);
}

static void plan_job(struct job *job, const struct mmu_parameters *parameters)
{
    plan_verilator(&job->fast.verilate, job, parameters);
    plan_compiler(&job->fast.compile, job, parameters);
    invocation_add(&job->fast.compile, "-DUNDOCUMENTED");
    plan_compiler(&job->check, job, parameters);
    invocation_add_all(&job->check, "-DUNDOCUMENTED -fsyntax-only");

    plan_verilator(&job->plain.verilate, job, parameters);
    plan_compiler(&job->plain.compile, job, parameters);
    if (job->options->internals)
        invocation_add(&job->plain.verilate, "--vpi");
    else if (job->options->stores) /* VPI reaches them only through their public parents */
        invocation_add_all(&job->plain.verilate, "--vpi --public-flat-rw");
}

static void plan_clear(struct plan *plan)
{
    invocation_clear(&plan->verilate);
    invocation_clear(&plan->compile);
}

static uint64_t key_of(const struct job *job)
{
    uint64_t key = job->library_key;

    key_add_invocation(&key, &job->fast.verilate);
    key_add_invocation(&key, &job->fast.compile);
    for (size_t i = 0; i < COUNT_OF(shim_files); i++)
        key_add_text(&key, built_in_text(shim_files[i]));
    for (size_t i = 0; i < job->sources->count; i++) {
        key_add_text(&key, job->sources->files[i].path);
        key_add_text(&key, job->sources->files[i].text);
    }
    return key;
}

/* A missing port comes to light as an error in the shim, which would not tell its author much. */
static bool check_ports(const struct job *job, const char *folder, struct error *error)
{
#define NAME(pin, ...) #pin,
    static const char *const ports[] = {"clk_i",
                                        MMU_INPUTS(NAME) MMU_OUTPUTS(NAME) "data_resp_line_i"};
    char *path = format_text("%s/out/Vmmu.h", folder), *header = read_source(path, error);

    for (size_t i = 0; i < COUNT_OF(ports) && !failed(error); i++) {
        char *member = format_text("&%s,", ports[i]);

        if (!strstr(header, member))
            fail(error,
                 "the module mmu in %s has no port %s; it needs every port of the built-in one",
                 job->options->rtl_dir, ports[i]);
        free(member);
    }
    free(header);
    free(path);
    return !failed(error);
}

static void add_if_known(struct invocation *verilator, const char *option)
{
    char *output;

    if (tool_run(".", (const char *const[]){"verilator", option, "--version", NULL}, &output))
        invocation_add(verilator, "%s", option);
    free(output);
}

static bool verilate(const struct job *job, const char *folder, struct error *error)
{
    const char *rtl_dir = job->options->rtl_dir;
    char *output;

    if (!rtl_dir)
        return run_step(folder, &job->fast.verilate, error);

    bool done = tool_run(folder, (const char *const *)job->fast.verilate.words, &output);
    char *message = sources_translate(job->sources, output);

    if (!done)
        fail(error, "the Verilog in %s does not compile:\n%s", rtl_dir, message);
    else if (strstr(output, "yours/") && !job->options->quiet)
        fputs(message, stderr); /* warnings, which often name the mistake */
    free(message);
    free(output);
    return done;
}

static int is_cpp(const struct dirent *file)
{
    const char *dot = strrchr(file->d_name, '.');

    return dot && strcmp(dot, ".cpp") == 0;
}

/* As one unit the model compiles in a fraction of the time, and runs faster. */
static bool gather_model(const char *folder, struct error *error)
{
    char *out = format_text("%s/out", folder), *text = copy_text("");
    struct dirent **files = NULL;
    int count = scandir(out, &files, is_cpp, alphasort);

    for (int i = 0; i < count; i++) {
        char *longer = format_text("%s#include \"out/%s\"\n", text, files[i]->d_name);

        free(text);
        free(files[i]);
        text = longer;
    }

    bool written = write_source(folder, "model.cpp", text, error);

    free(files);
    free(text);
    free(out);
    return written;
}

static bool write_shim(const char *folder, struct error *error)
{
    for (size_t i = 0; i < COUNT_OF(shim_files); i++) {
        if (!write_source(folder, shim_files[i], built_in_text(shim_files[i]), error))
            return false;
    }
    return true;
}

static void remove_from(const char *folder, const char *name)
{
    char *path = format_text("%s/%s", folder, name);

    remove_tree(path);
    free(path);
}

static bool compile(const struct job *job, const char *folder, struct error *error)
{
    struct error cause = {0};

    if (!verilate(job, folder, error) || !gather_model(folder, error))
        return false;
    if (run_step(folder, &job->fast.compile, &cause))
        return true;
    /* A full disk or lack of memory is no reason to keep a slower build for good. */
    if (run_step(folder, &job->check, &cause))
        return fail(error, "%s", cause.message);
    if (job->options->rtl_dir && !check_ports(job, folder, error))
        return false;
    remove_from(folder, "out");
    return run_step(folder, &job->plain.verilate, error) && gather_model(folder, error) &&
           run_step(folder, &job->plain.compile, error);
}

static void tidy(const char *folder)
{
    static const char *const scraps[] = {"out",   "rtl",       "yours",  "sim",
                                         "model", "model.cpp", "library"};

    for (size_t i = 0; i < COUNT_OF(scraps); i++)
        remove_from(folder, scraps[i]);
}

static bool build(void *context, const char *folder, struct error *error)
{
    struct job *job = context;

    if (isatty(STDERR_FILENO) && !job->options->quiet)
        fputs("Compiling the Verilog for this configuration; later runs will reuse it.\n", stderr);
    /* New versions compare each input with its last value, which costs more than it saves here. */
    add_if_known(&job->fast.verilate, "-fno-ico-change-detect");
    if (!library_provide(job->library_key, folder, error) ||
        !sources_write(job->sources, folder, error) || !write_shim(folder, error) ||
        !compile(job, folder, error))
        return false;
    tidy(folder);
    return true;
}

char *verilog_compile(const struct sources *sources, const struct mmu_parameters *parameters,
                      const struct verilog_options *options, struct error *error)
{
    struct job job = {.sources = sources, .options = options};

    if (!library_key(&job.library_key, error))
        return NULL;
    plan_job(&job, parameters);

    char *folder = cache_get(&(struct cache_entry){"mmu", key_of(&job), build, &job}, error);
    char *object = folder ? format_text("%s/" OBJECT, folder) : NULL;

    free(folder);
    plan_clear(&job.fast);
    plan_clear(&job.plain);
    invocation_clear(&job.check);
    return object;
}
