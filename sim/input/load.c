#include "sim/input/load.h"

#include "model/base/allocate.h"
#include "sim/input/forms/trace_layout.h"
#include "sim/input/scenario/scenario.h"
#include "sim/input/trace/input_trace.h"

#include <stdlib.h>

/* A process that does nothing but replay a trace. */
struct trace_process {
    struct program program;
    struct command command;
    struct input_trace *trace;
};

/* One thing that the user named: either a trace or a scenario. */
struct part {
    struct trace_process *process;
    struct scenario *scenario;
};

/* What there is to say about: a trace, or else a scenario with a title. */
struct subject {
    struct input_trace *trace;
    const struct scenario *scenario;
};

struct input {
    struct workload workload;
    struct part *parts;
    struct subject *subjects;
    size_t part_count, subject_count;
    size_t program_capacity, subject_capacity;
    size_t process_count;
};

static bool add_program(struct input *input, struct program *program, struct error *error)
{
    struct workload *workload = &input->workload;

    workload->programs = make_room(workload->programs, workload->program_count,
                                   &input->program_capacity, sizeof(struct program *));
    workload->programs[workload->program_count++] = program;
    if (!program->starts_itself || ++input->process_count <= MAX_PROCESSES)
        return true;
    if (program->file)
        return fail(error, "%s:%u: too many processes; the limit is %u", program->file,
                    program->line, MAX_PROCESSES);
    return fail(error, "%s: too many processes; the limit is %u", program->name, MAX_PROCESSES);
}

static void add_subject(struct input *input, struct subject subject)
{
    input->subjects =
        make_room(input->subjects, input->subject_count, &input->subject_capacity, sizeof subject);
    input->subjects[input->subject_count++] = subject;
}

/* The trace is NULL after a failure. The process is named after it. */
static bool add_trace(struct input *input, struct input_trace *trace, struct error *error)
{
    if (!trace)
        return false;

    struct trace_process *process = allocate(1, sizeof *process);

    process->trace = trace;
    process->command =
        (struct command){.kind = COMMAND_TRACE, .value = NO_VALUE, .trace = &trace->trace};
    process->program = (struct program){
        .name = trace->process_name,
        .starts_itself = true,
        .commands = &process->command,
        .command_count = 1,
    };
    input->parts[input->part_count++].process = process;
    add_subject(input, (struct subject){.trace = trace});
    return add_program(input, &process->program, error);
}

static bool add_scenario(struct input *input, struct scenario *scenario, struct error *error)
{
    if (!scenario)
        return false;
    input->parts[input->part_count++].scenario = scenario;
    if (scenario->titles.count > 0)
        add_subject(input, (struct subject){.scenario = scenario});
    for (size_t i = 0; i < scenario->trace_count; i++)
        add_subject(input, (struct subject){.trace = scenario->traces[i].trace});
    for (size_t i = 0; i < scenario->program_count && !failed(error); i++)
        add_program(input, scenario->programs[i], error);
    return !failed(error);
}

static bool add_file(struct input *input, const char *path, const struct input_request *request,
                     enum format format, struct error *error)
{
    struct source *source = source_open(path, request->many_passes, error);

    if (!source)
        return false;
    if (format != FORMAT_SCENARIO && !is_scenario(source))
        return add_trace(input, trace_from_source(source, &request->options, error), error);
    source_begin_last_pass(source);

    struct scenario *scenario = scenario_read(source, &request->options, error);

    source_close(source);
    return add_scenario(input, scenario, error);
}

/* Beside files, a --format that no string can have is theirs alone, and so are the other options.
 */
static bool add_refs(struct input *input, const struct input_request *request, enum format format,
                     struct error *error)
{
    static const struct trace_options none;
    bool is_for_strings = format == FORMAT_ADDRESSES || format == FORMAT_PAGES;

    if (request->file_count > 0 && !is_for_strings)
        return add_trace(input, trace_from_refs(request->refs, &none, error), error);
    if (format > FORMAT_CSV || request->options.columns)
        return fail(error, "--refs is a string of pages, or of addresses with --format addresses; "
                           "for another --format or for --columns, put the trace in a file");
    return add_trace(input, trace_from_refs(request->refs, &request->options, error), error);
}

static bool check_standard_input_once(const struct input_request *request, struct error *error)
{
    size_t uses = 0;

    for (size_t i = 0; i < request->file_count; i++)
        uses += strcmp(request->files[i], "-") == 0;
    return uses <= 1 || fail(error, "standard input can be read only once; name - one time");
}

static bool add_all(struct input *input, const struct input_request *request, struct error *error)
{
    struct layout told;

    if (!layout_from_options(&request->options, &told, error) ||
        !check_standard_input_once(request, error))
        return false;
    for (size_t i = 0; i < request->file_count && !failed(error); i++)
        add_file(input, request->files[i], request, told.format, error);
    if (request->refs && !failed(error))
        add_refs(input, request, told.format, error);
    for (size_t i = 0; i < request->generator_count && !failed(error); i++)
        add_trace(input, trace_from_generator(request->generators[i], error), error);
    if (request->program && !failed(error))
        add_trace(input, trace_from_program(request->program, request->many_passes, error), error);
    if (input->part_count == 0)
        fail(error, "there is nothing to run; name a trace or a scenario, or use --refs, "
                    "--generate or -- PROGRAM");
    return !failed(error);
}

struct input *input_load(const struct input_request *request, struct error *error)
{
    struct input *input = allocate(1, sizeof *input);

    input->parts =
        allocate(request->file_count + request->generator_count + 2, sizeof *input->parts);
    if (add_all(input, request, error))
        return input;
    input_destroy(input);
    return NULL;
}

void input_destroy(struct input *input)
{
    if (!input)
        return;
    for (struct part *part = input->parts; part < input->parts + input->part_count; part++) {
        if (part->scenario)
            scenario_destroy(part->scenario);
        else
            part->process->command.trace->destroy(part->process->command.trace);
        free(part->process);
    }
    free(input->workload.programs);
    free(input->subjects);
    free(input->parts);
    free(input);
}

const struct workload *input_workload(const struct input *input)
{
    return &input->workload;
}

bool input_check(const struct input *input, const struct config *config, struct error *error)
{
    for (const struct part *part = input->parts; part < input->parts + input->part_count; part++) {
        const struct input_trace *trace = part->process ? part->process->trace : NULL;

        if (part->scenario && !scenario_check(part->scenario, config, error))
            return false;
        if (trace && trace->check && !trace->check(trace, config, error))
            return false;
    }
    return true;
}

size_t input_trace_count(const struct input *input)
{
    return input->subject_count;
}

struct trace_summary input_trace_summary(const struct input *input, size_t index)
{
    const struct subject *subject = &input->subjects[index];

    if (subject->trace)
        return subject->trace->summarize(subject->trace);
    return (struct trace_summary){
        .name = subject->scenario->name,
        .form = "a scenario",
        .other_lines = subject->scenario->titles.count,
        .first_other_line = subject->scenario->titles.first,
    };
}

double input_progress(const struct input *input)
{
    double sum = 0;

    for (const struct part *part = input->parts; part < input->parts + input->part_count; part++) {
        double done = part->process ? part->process->trace->progress(part->process->trace) : -1;

        if (done < 0)
            return -1;
        sum += done;
    }
    return sum / (double)input->part_count;
}
