/* Real programs under our Valgrind tool, against what Linux counts for them. */
#include "model/base/map.h"
#include "sim/input/load.h"
#include "tests/input/reading.h"
#include "tests/os/scenario.h"

#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#define AMPLE "--engine model --frames 16384"

/* The programs of data/subject.c. */
static const char *subject(void)
{
    static const char *path;

    if (!path) {
        path = scratch_path("subject");
        assert_status(run_program("cc", "-O2", "-D_GNU_SOURCE", "-pthread", "-o", path,
                                  "tests/program/data/subject.c"),
                      0);
    }
    return path;
}

static double faults_on_linux(const char *const *command)
{
    struct rusage usage;
    pid_t child;
    int status;

    prctl(PR_SET_THP_DISABLE, 1, 0, 0, 0);
    cr_assert_eq(posix_spawnp(&child, command[0], NULL, NULL, (char **)command, environ), 0);
    cr_assert_eq(wait4(child, &status, 0, &usage), child);
    cr_assert_eq(status, 0);
    return (double)(usage.ru_minflt + usage.ru_majflt);
}

static void assert_near(double ours, double theirs, const char *what)
{
    double apart = ours > theirs ? ours - theirs : theirs - ours;

    cr_assert(apart <= 200 || apart <= 0.2 * theirs, "%s: %.0f faults, but %.0f on Linux", what,
              ours, theirs);
}

/* Each takes 1,000 faults or more, and thousands more or fewer if its calls are not followed. */
static void assert_faults_as_on_linux(const char *const *programs)
{
    for (; *programs; programs++) {
        const struct run *run = simulate(AMPLE " -- %s %s", subject(), *programs);

        assert_near(result_number(run, "page_faults"), faults_on_linux(WORDS(subject(), *programs)),
                    *programs);
        cr_assert_lt(result_count(run, "disk_reads"), 400, "%s: only code is on the disk",
                     *programs);
        assert_text(run, "processes.0.status", "exited");
    }
}

Test(program_traced, memory_faults_as_on_linux)
{
    assert_faults_as_on_linux(WORDS("allocate", "unmap", "discard", "shrink_heap", "remap",
                                    "grow_stack", "modify", "read_unused", "kernel_writes",
                                    "catch_faults"));
}

Test(program_traced, children_and_threads_fault_as_on_linux)
{
    assert_faults_as_on_linux(WORDS("copy_on_write", "share", "threads", "spawn", "close_all"));
}

/* Linux answers a read of a file's page by mapping the 16 around it. This counts the first uses of
 * pages that it would have mapped in that way. */
struct fault_around {
    struct {
        struct map in_file, used, windows;
    } spaces[32], *current;
    uint64_t spared;
};

static void follow_cue(struct fault_around *around, const struct cue *cue)
{
    if (cue->kind == CUE_SWITCH) {
        cr_assert_lt(cue->process, COUNT_OF(around->spaces));
        around->current = &around->spaces[cue->process];
    } else if (cue->kind == CUE_EXEC) {
        map_clear(&around->current->in_file);
        map_clear(&around->current->used);
        map_clear(&around->current->windows);
    } else if (cue->kind == CUE_CALL && cue->call.kind == COMMAND_MMAP) {
        for (page_t i = 0; i < cue->call.size >> 12; i++) {
            map_remove(&around->current->in_file, (cue->call.address >> 12) + i);
            if (cue->call.traced.file)
                map_put(&around->current->in_file, (cue->call.address >> 12) + i, around);
        }
    }
}

static void follow_reference(struct fault_around *around, const struct reference *reference)
{
    page_t page = reference->va >> 12;

    if (!map_get(&around->current->in_file, page) || map_get(&around->current->used, page))
        return;
    map_put(&around->current->used, page, around);
    if (reference->op == ACCESS_STORE)
        return;
    around->spared += map_get(&around->current->windows, page / 16) != NULL;
    map_put(&around->current->windows, page / 16, around);
}

static uint64_t spared_by_fault_around(const char *const *command)
{
    static struct fault_around around;
    struct config config = config_in_mode(MODE_SV48, 4096);
    struct error error = {0};
    struct input *input = input_load(&(struct input_request){.program = command}, &error);

    cr_assert(input, "%s", error.message);

    struct trace *trace = input_workload(input)->programs[0]->commands[0].trace;
    struct reference_stream *stream = trace->open(trace, &config, &error);
    const struct reference *batch;

    for (size_t count; (count = stream->read(stream, &batch, &error)) > 0 || stream->cue;) {
        if (count == 0)
            follow_cue(&around, stream->cue);
        for (size_t i = 0; i < count; i++)
            follow_reference(&around, &batch[i]);
    }
    stream->close(stream);
    input_destroy(input);
    return around.spared;
}

Test(program_traced, a_script_faults_as_on_linux_but_for_the_pages_that_linux_maps_around_a_fault)
{
    const char *script = scratch_file("script", "#!/bin/sh\nls / | cat >/dev/null\nenv true\n");

    assert_status(run_program("chmod", "+x", script), 0);

    const struct run *run = simulate(AMPLE " -- %s", script);
    double faults = result_number(run, "page_faults"), on_linux = faults_on_linux(WORDS(script));
    double spared = (double)spared_by_fault_around(WORDS(script));

    assert_near(faults - spared, on_linux, "a script");
    assert_text(run, "processes.0.name", "script");
    assert_text(run, "processes.3.name", "true");
    cr_assert_eq(json_array_size(result_at(run, "processes")), 4);
}

Test(program_traced, a_child_copies_what_it_writes_even_when_memory_is_short)
{
    const struct run *run =
        simulate("--engine model --frames 50 -- env -i %s copy_on_write", subject());

    assert_text(run, "processes.0.name", "subject");
    assert_text(run, "processes.1.name", "subject.2");
    cr_assert_geq(result_count(run, "cow_copies"), 2000);
    cr_assert_geq(result_count(run, "processes.1.major_faults"), 1950);
}

Test(program_traced, every_engine_and_a_sweep_see_the_same_events)
{
    const struct run *sweep = mmulab_line(
        "sweep --json --engine model --frames 40 --page-size 4K,2M --policy opt,clock -- %s remap",
        subject());

    for (int i = 0; i < 4; i++) {
        const char *engine = i == 2 ? "lockstep" : "model";
        const struct run *run =
            simulate("--engine %s --frames 40 --page-size %s --policy %s -- %s remap", engine,
                     i % 2 ? "2M" : "4K", i < 2 ? "opt" : "clock", subject());

        for (const char *const *key = WORDS("page_faults", "zero_fills", "disk_writes"); *key;
             key++)
            assert_count(sweep, text_of("runs.%d.%s", i, *key), result_count(run, *key));
        assert_text(run, "processes.0.status", "exited");
    }
}

Test(program_traced, a_process_that_dies_of_a_signal_says_so)
{
    const struct run *run = simulate(AMPLE " -- %s children_die", subject());

    assert_text(run, "processes.0.status", "killed");
    assert_contains(result_text(run, "processes.0.reason"), "signal 6");
    assert_text(run, "processes.1.status", "segfault");
    assert_contains(result_text(run, "processes.2.reason"), "signal 9");
    assert_text(simulate(AMPLE " -- %s crash", subject()), "processes.0.status", "segfault");
}

Test(program_traced, a_child_in_the_background_is_not_waited_for, .timeout = 300)
{
    const struct run *run = simulate(AMPLE " -- %s leave_a_child", subject());

    assert_text(run, "processes.0.status", "exited");
    assert_contains(result_text(run, "processes.1.reason"), "still running");
    assert_contains(run->err, "left 1 process running");
}

Test(program_traced, the_cache_may_have_a_space_or_a_colon_in_its_path)
{
    const struct run *run = run_launch((struct launch){
        .arguments = WORDS("run", "--engine", "model", "--json", "--", "env", "true"),
        .environment = WORDS(text_of("XDG_CACHE_HOME=%s", scratch_folder("my cache:2")))});

    assert_text(run, "processes.0.name", "true");
    cr_assert_null(strstr(run->err, "LD_PRELOAD"), "%s", run->err);
}

Test(program_traced, with_no_compiler_lackey_stands_in_and_what_is_missing_is_said)
{
    const char *folder = scratch_folder("bin");

    assert_status(run_program("sh", "-c", "ln -s \"$(command -v valgrind)\"* \"$0\"", folder), 0);

    const struct run *run = run_launch((struct launch){
        .arguments = WORDS("run", "--engine", "model", "--json", "--", subject(), "crash"),
        .environment = WORDS(text_of("PATH=%s", folder))});

    assert_text(run, "processes.0.status", "segfault");
    assert_contains(run->err, "lackey shows no memory map");
    assert_contains(run->err, "no C compiler");

    /* The two tools count alike, but for the kernel's accesses and the loads that lackey loses. */
    const struct run *own = simulate("--engine model -- %s crash", subject());

    for (const char *const *key = WORDS("fetches", "reads", "writes"); *key; key++)
        cr_assert_float_eq(result_number(own, *key) / result_number(run, *key), 1, 0.05, "%s",
                           *key);
}
