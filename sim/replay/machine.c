#include "sim/replay/machine.h"

#include "model/base/allocate.h"
#include "model/os/memory/mapping.h"
#include "model/os/os.h"
#include "sim/replay/processor.h"

#include <stdlib.h>

struct machine {
    struct run_view view;
    struct ram ram;
    struct engine *engine;
    struct kernel kernel;
    struct processor processor;
    struct counters counters;
    struct observers observers;
    struct observer idle_clock;
    struct process_result *results;
};

static const struct machine *machine_of(const struct run_view *run)
{
    return CONTAINER_OF(run, const struct machine, view);
}

static struct os_status status(const struct run_view *run)
{
    return kernel_status(&machine_of(run)->kernel);
}

static page_t page_in(const struct run_view *run, frame_t frame, const char **process)
{
    const struct frame_table *frames = &machine_of(run)->kernel.frames;
    const struct page *page = frame < frames->count ? frames->all[frame].page : NULL;
    bool in_use = page && (page->state == PAGE_RESIDENT || page->state == PAGE_READING);
    const struct mapping *mapping = in_use ? TAILQ_FIRST(&page->mappings) : NULL;

    *process = mapping ? mapping->process->result.name : NULL;
    return mapping ? mapping->number : NO_PAGE;
}

static const struct process_result *processes(const struct run_view *run, size_t *count)
{
    const struct machine *machine = machine_of(run);

    *count = machine->results ? machine->kernel.processes.count : 0;
    return machine->results;
}

static void clock_idle_cycles(struct observer *observer, const struct event *event)
{
    struct machine *machine = CONTAINER_OF(observer, struct machine, idle_clock);

    machine->engine->idle(machine->engine, event->time.cycles);
}

static bool assemble(struct machine *machine, const struct engine_options *options)
{
    struct kernel *kernel = &machine->kernel;
    const struct config *config = kernel->config;

    if (!ram_create(&machine->ram, 0, kernel_ram_size(config, kernel->workload), kernel->error) ||
        !kernel_start(kernel))
        return false;
    machine->processor.user_memory_end = config->mmu.mode == MODE_BASE_LIMIT
                                             ? config->partitions.memory
                                             : frame_address(kernel, kernel->frames.count + 1);
    machine->engine = engine_create(&(struct engine_setup){
        .options = options,
        .mmu = &config->mmu,
        .memory_cycles = kernel->memory_cycles,
        .ram = &machine->ram,
        .data_end = machine->processor.user_memory_end,
        .counters = &machine->counters,
        .observers = &machine->observers,
        .reference_number = &kernel->references,
        .now = &kernel->now,
        .clock = config->clock,
        .error = kernel->error,
    });
    if (!machine->engine)
        return false;
    kernel->mmu = &machine->engine->port;
    machine->processor.kernel = kernel;
    machine->processor.engine = machine->engine;
    machine->view = (struct run_view){
        .config = config,
        .counters = &machine->counters,
        .observers = &machine->observers,
        .engine = machine->engine,
        .ram = &machine->ram,
        .kernel = kernel,
        .status = status,
        .page_in = page_in,
        .processes = processes,
    };

    machine->idle_clock =
        (struct observer){.wanted = EVENT_BIT(EVENT_TIME), .notify = clock_idle_cycles};
    if (options->step_idle)
        observers_add(&machine->observers, &machine->idle_clock);
    return true;
}

struct machine *machine_create(const struct config *config, const struct engine_options *options,
                               const struct workload *workload, struct error *error)
{
    struct machine *machine = allocate(1, sizeof *machine);

    machine->kernel = (struct kernel){
        .config = config,
        .workload = workload,
        .ram = &machine->ram,
        .counters = &machine->counters,
        .observers = &machine->observers,
        .error = error,
    };
    if (assemble(machine, options))
        return machine;
    machine_destroy(machine);
    return NULL;
}

void machine_destroy(struct machine *machine)
{
    if (!machine)
        return;
    processor_destroy(&machine->processor);
    kernel_destroy(&machine->kernel);
    if (machine->engine)
        machine->engine->destroy(machine->engine);
    ram_destroy(&machine->ram);
    free(machine->results);
    free(machine);
}

bool machine_run(struct machine *machine)
{
    struct kernel *kernel = &machine->kernel;

    processor_run(&machine->processor, &machine->observers);
    kernel_stop(kernel);

    machine->results = allocate(kernel->processes.count, sizeof *machine->results);
    for (size_t i = 0; i < kernel->processes.count; i++)
        machine->results[i] = kernel->processes.all[i]->result;
    return !failed(kernel->error);
}

const struct run_view *machine_view(const struct machine *machine)
{
    return &machine->view;
}
