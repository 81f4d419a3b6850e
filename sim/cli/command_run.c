/* mmulab run: load the workload, build the machine, replay, and report. */
#include "sim/cli/commands.h"

#include "sim/cli/run_outputs.h"
#include "sim/input/subject.h"
#include "sim/replay/checks.h"
#include "sim/replay/copies.h"
#include "sim/replay/machine.h"

#include <stdlib.h>

struct replay {
    struct error *error;
    struct options options;
    struct input *input;
    struct workload workload;
    char *title;
    struct run_outputs *outputs;
    struct machine *machine;
    struct checks checks;
};

static bool load_workload(struct replay *run, const struct command_line *line)
{
    struct input_request request = command_line_input(line, &run->options);

    if (!request.file_count && !request.refs && !request.generator_count && !request.program)
        return fail(run->error, "nothing to run; name a trace or a scenario (- is standard input), "
                                "or use --refs \"1 2 3\", --generate KIND or -- PROGRAM");
    run->input = input_load(&request, run->error);
    if (!run->input || !input_check(run->input, &run->options.config, run->error) ||
        !copies_check(input_workload(run->input), run->options.copies, run->error))
        return false;
    run->workload = copies_of(input_workload(run->input), run->options.copies);
    return true;
}

static bool prepare(struct replay *run, const struct command_line *line)
{
    if (!command_line_options(line, &run->options, run->error) || !load_workload(run, line))
        return false;
    run->outputs = run_outputs_open(line, &run->options, run->input, run->error);
    if (!run->outputs)
        return false;
    run->machine =
        machine_create(&run->options.config, &run->options.engine, &run->workload, run->error);
    if (!run->machine)
        return false;
    if (run->options.plot || run->options.html)
        run->title = workload_subject(&run->workload);
    checks_attach(&run->checks, machine_view(run->machine));
    return run_outputs_attach(
        run->outputs, machine_view(run->machine),
        (struct run_subject){run->title, workload_plain_trace(&run->workload) != NULL});
}

void command_run(const struct command_line *line, struct error *error)
{
    struct replay run = {.error = error};

    if (prepare(&run, line)) {
        machine_run(run.machine);
        if (run_outputs_finish(run.outputs))
            checks_pass(&run.checks, machine_view(run.machine)->counters, error);
    }
    run_outputs_destroy(run.outputs);
    machine_destroy(run.machine);
    checks_free(&run.checks);
    free(run.title);
    free(run.workload.programs);
    if (run.input)
        input_destroy(run.input);
}
