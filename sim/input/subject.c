#include "sim/input/subject.h"

#include "model/base/allocate.h"

#include <string.h>

static const char *source_of(const struct program *program)
{
    return program->file ? basename(program->file) : program->name;
}

char *workload_subject(const struct workload *workload)
{
    const char *names[2] = {"", NULL};
    size_t count = 0;

    for (size_t i = 0; i < workload->program_count; i++) {
        const char *name = source_of(workload->programs[i]);
        size_t first = 0;

        while (strcmp(source_of(workload->programs[first]), name) != 0)
            first++;
        if (first == i && count < COUNT_OF(names))
            names[count] = name;
        count += first == i;
    }
    if (count > 2)
        return format_text("%s, %s and %zu more", names[0], names[1], count - 2);
    return count == 2 ? format_text("%s and %s", names[0], names[1]) : copy_text(names[0]);
}

struct trace *workload_plain_trace(const struct workload *workload)
{
    const struct program *program = workload->program_count == 1 ? workload->programs[0] : NULL;

    if (!program || program->command_count != 1 || program->commands[0].kind != COMMAND_TRACE)
        return NULL;
    return program->commands[0].trace;
}
