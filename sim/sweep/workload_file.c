#include "sim/sweep/workload_file.h"

#include "model/base/allocate.h"
#include "model/base/map.h"

#include <stdlib.h>
#include <string.h>

/* The members that are plain numbers. */
/* clang-format off */
#define PROGRAM_NUMBERS(X) \
    X(line) X(starts_itself) X(priority) X(start) X(size) X(has_base) X(base) X(command_count)
#define COMMAND_NUMBERS(X) \
    X(kind) X(line) X(address) X(size) X(permissions) X(shared) X(huge) X(advice) X(op) X(value) \
    X(times) X(time) X(given.frame) X(given.accessed) X(given.dirty) X(given.in_tlb)
/* clang-format on */

#define WRITE(member) save_number(file, (uint64_t)item->member);
#define READ(member)  item->member = (__typeof__(item->member))load_number(file);

void save_number(FILE *file, uint64_t number)
{
    fwrite(&number, sizeof number, 1, file);
}

uint64_t load_number(FILE *file)
{
    uint64_t number;

    return fread(&number, sizeof number, 1, file) == 1 ? number : 0;
}

void save_text(FILE *file, const char *text)
{
    save_number(file, text ? strlen(text) + 1 : 0);
    if (text)
        fputs(text, file);
}

char *load_text(FILE *file)
{
    size_t size = load_number(file);
    char *text = size ? allocate(size, 1) : NULL;

    if (text)
        text[fread(text, 1, size - 1, file)] = '\0';
    return text;
}

struct trace **workload_traces(const struct workload *workload, size_t *count)
{
    struct trace **traces = NULL;
    struct map seen = {0};
    size_t capacity = 0;

    *count = 0;
    for (size_t p = 0; p < workload->program_count; p++) {
        for (size_t c = 0; c < workload->programs[p]->command_count; c++) {
            const struct command *command = &workload->programs[p]->commands[c];

            if (command->kind != COMMAND_TRACE || map_get(&seen, (uintptr_t)command->trace))
                continue;
            map_put(&seen, (uintptr_t)command->trace, command->trace);
            traces = make_room(traces, *count, &capacity, sizeof(struct trace *));
            traces[(*count)++] = command->trace;
        }
    }
    map_clear(&seen);
    return traces;
}

static void write_command(FILE *file, const struct command *item, const struct workload *workload,
                          struct trace *const *traces)
{
    size_t place = 0;

    COMMAND_NUMBERS(WRITE)
    save_text(file, item->path);
    while (item->kind == COMMAND_TRACE && traces[place] != item->trace)
        place++;
    while ((item->kind == COMMAND_FORK || item->kind == COMMAND_EXEC) &&
           workload->programs[place] != item->program)
        place++;
    save_number(file, place);
}

static void read_command(FILE *file, struct command *item, const struct workload *workload,
                         struct trace *const *traces)
{
    COMMAND_NUMBERS(READ)
    item->path = load_text(file);

    size_t place = load_number(file);
    if (item->kind == COMMAND_TRACE)
        item->trace = traces[place];
    if (item->kind == COMMAND_FORK || item->kind == COMMAND_EXEC)
        item->program = workload->programs[place];
}

void workload_write(FILE *file, const struct workload *workload)
{
    size_t trace_count;
    struct trace **traces = workload_traces(workload, &trace_count);

    save_number(file, workload->program_count);
    for (size_t p = 0; p < workload->program_count; p++) {
        const struct program *item = workload->programs[p];

        PROGRAM_NUMBERS(WRITE)
        save_text(file, item->name);
        save_text(file, item->file);
        for (size_t c = 0; c < item->command_count; c++)
            write_command(file, &item->commands[c], workload, traces);
    }
    free(traces);
}

struct workload workload_read(FILE *file, struct trace *const *traces)
{
    struct workload workload = {.program_count = load_number(file)};

    /* All of them first, because a fork may name a later one. */
    workload.programs = allocate(workload.program_count, sizeof(struct program *));
    for (size_t p = 0; p < workload.program_count; p++)
        workload.programs[p] = allocate(1, sizeof(struct program));

    for (size_t p = 0; p < workload.program_count; p++) {
        struct program *item = workload.programs[p];

        PROGRAM_NUMBERS(READ)
        item->name = load_text(file);
        item->file = load_text(file);
        item->commands = allocate(item->command_count, sizeof *item->commands);
        for (size_t c = 0; c < item->command_count; c++)
            read_command(file, &item->commands[c], &workload, traces);
    }
    return workload;
}

void workload_free(struct workload *workload)
{
    for (size_t p = 0; p < workload->program_count; p++) {
        struct program *program = workload->programs[p];

        for (size_t c = 0; c < program->command_count; c++)
            free((char *)program->commands[c].path);
        free(program->commands);
        free((char *)program->name);
        free((char *)program->file);
        free(program);
    }
    free(workload->programs);
}
