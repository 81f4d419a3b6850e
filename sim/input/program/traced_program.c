/* A real program as a trace: by our own Valgrind tool or, where that cannot be had, by lackey. */
#include "model/base/allocate.h"
#include "sim/host/tool.h"
#include "sim/input/file/source.h"
#include "sim/input/program/lackey_stream.h"
#include "sim/input/program/message_stream.h"
#include "sim/input/program/tracer_build.h"
#include "sim/input/trace/input_trace.h"

#include <elf.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

struct traced_program {
    struct input_trace base;
    struct valgrind valgrind;
    struct message_log messages; /* from our tool */
    size_t left_running;
    struct input_trace *lackey; /* or from lackey */
    struct error why_lackey;
    char note[1024];
};

static bool is_runnable(const char *path)
{
    struct stat status;

    return stat(path, &status) == 0 && S_ISREG(status.st_mode) && access(path, R_OK | X_OK) == 0;
}

/* Its path, which the caller frees; or NULL. */
static char *find_program(const char *name)
{
    if (strchr(name, '/'))
        return is_runnable(name) ? copy_text(name) : NULL;

    char *folders = copy_text(getenv("PATH") ? getenv("PATH") : "/bin:/usr/bin"), *path = NULL;

    for (char *rest = folders; rest && !path;) {
        const char *folder = strsep(&rest, ":");
        char *candidate = format_text("%s/%s", *folder ? folder : ".", name);

        path = is_runnable(candidate) ? copy_text(candidate) : NULL;
        free(candidate);
    }
    free(folders);
    return path;
}

static bool is_32_bit(const char *path)
{
    unsigned char start[EI_NIDENT] = {0};
    FILE *file = fopen(path, "rb");
    bool is_elf =
        file && fread(start, sizeof start, 1, file) && memcmp(start, ELFMAG, SELFMAG) == 0;

    if (file)
        fclose(file);
    return is_elf && start[EI_CLASS] == ELFCLASS32;
}

static struct reference_stream *open_pass(struct trace *trace, const struct config *config,
                                          struct error *error)
{
    struct traced_program *program = CONTAINER_OF(trace, struct traced_program, base.trace);

    if (!program->lackey)
        return message_stream_open(&program->messages, &config->mmu, &program->left_running, error);

    struct reference_stream *log =
        program->lackey->trace.open(&program->lackey->trace, config, error);

    return log ? lackey_stream_open(log, program->base.process_name, &program->valgrind) : NULL;
}

/* The program is still running if --limit or an error ended the run first. */
static void destroy(struct trace *trace)
{
    struct traced_program *program = CONTAINER_OF(trace, struct traced_program, base.trace);

    if (program->messages.valgrind)
        message_log_close(&program->messages);
    valgrind_stop(&program->valgrind);
    if (program->lackey)
        program->lackey->trace.destroy(&program->lackey->trace);
    free(program);
}

__attribute__((format(printf, 2, 3))) static void add_note(struct traced_program *program,
                                                           const char *format, ...)
{
    char *end = strchr(program->note, '\0');
    va_list arguments;

    if (end > program->note)
        end = stpcpy(end, "; ");
    va_start(arguments, format);
    vsnprintf(end, sizeof program->note - (size_t)(end - program->note), format, arguments);
    va_end(arguments);
}

static struct trace_summary summarize(struct input_trace *trace)
{
    struct traced_program *program = CONTAINER_OF(trace, struct traced_program, base);
    const struct valgrind *valgrind = &program->valgrind;

    program->note[0] = '\0';
    if (valgrind->ended && valgrind->signal)
        add_note(program, "the program was ended by signal %d", valgrind->signal);
    if (valgrind->ended && valgrind->status)
        add_note(program, "the program ended with status %d", valgrind->status);
    if (program->left_running)
        add_note(program, "it left %zu %s running in the background, traced only until then",
                 program->left_running, program->left_running == 1 ? "process" : "processes");
    if (program->lackey)
        add_note(program,
                 "lackey shows no memory map, so every page is first read from the disk, and no "
                 "child process or exec is followed. mmulab's own tracer has those, but %.300s",
                 program->why_lackey.message);
    return (struct trace_summary){
        .name = trace->trace.name,
        .form = program->lackey ? "a program, traced by Valgrind's lackey"
                                : "a program, traced under Valgrind with its memory map",
        .doubt = program->note[0] ? program->note : NULL,
    };
}

static double progress(const struct input_trace *trace)
{
    (void)trace;
    return -1;
}

static bool listen_to_lackey(struct traced_program *program, bool many_passes, struct error *error)
{
    static const struct trace_options lackey = {.format = "lackey"};
    struct source *source =
        source_adopt(program->valgrind.socket, program->base.trace.name, many_passes, error);
    struct error cause = {0};

    program->lackey = source ? trace_from_source(source, &lackey, &cause) : NULL;
    return program->lackey != NULL;
}

static bool start(struct traced_program *program, const char *path, const char *const *arguments,
                  bool many_passes, struct error *error)
{
    char *tracer = NULL;

    if (is_32_bit(path))
        fail(&program->why_lackey, "it is for 64-bit programs");
    else
        tracer = tracer_build(&program->why_lackey);

    bool started = valgrind_start(&program->valgrind, tracer, arguments, error) &&
                   (tracer ? message_log_open(&program->messages, &program->valgrind, arguments[0],
                                              many_passes, error)
                           : listen_to_lackey(program, many_passes, error));

    free(tracer);
    return started || fail(error,
                           "%s: Valgrind gave no trace of it; see whether it runs under valgrind "
                           "--tool=none",
                           arguments[0]);
}

struct input_trace *trace_from_program(const char *const *arguments, bool many_passes,
                                       struct error *error)
{
    static const struct tool_need valgrind = {.program = "valgrind",
                                              .purpose = "tracing a program",
                                              .debian = "valgrind",
                                              .conda = "valgrind"};

    if (!arguments[0]) {
        fail(error, "-- needs a program to trace, as in: mmulab run -- ls /");
        return NULL;
    }

    struct traced_program *program = allocate(1, sizeof *program);
    char *path = find_program(arguments[0]);

    program->base = (struct input_trace){
        .trace = {.name = arguments[0],
                  .open = open_pass,
                  .destroy = destroy,
                  .has_cues = true,
                  .of_program = true},
        .process_name = basename(arguments[0]),
        .summarize = summarize,
        .progress = progress,
    };
    if (!path)
        fail(error,
             "%s: there is no such program, or it cannot be run; give its path, as in ./a.out",
             arguments[0]);

    bool started =
        path && tool_find(&valgrind, error) && start(program, path, arguments, many_passes, error);

    free(path);
    if (started)
        return &program->base;
    destroy(&program->base.trace);
    return NULL;
}
