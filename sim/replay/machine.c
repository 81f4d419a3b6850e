#include "sim/replay/machine.h"

#include "model/base/allocate.h"
#include "model/os/memory/mapping.h"
#include "model/os/os.h"
#include "sim/replay/processor.h"

#include <stdlib.h>

struct machine {
    struct ram ram;
    struct engine *engine;
    struct kernel kernel;
    struct processor processor;
    struct counters counters;
    struct observers observers;
    struct observer idle_clock;
    struct process_result *results;
};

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

    machine->idle_clock =
        (struct observer){.wanted = EVENT_BIT(EVENT_TIME), .notify = clock_idle_cycles};
    if (options->step_idle)
        machine_observe(machine, &machine->idle_clock);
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

void machine_observe(struct machine *machine, struct observer *observer)
{
    observers_add(&machine->observers, observer);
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

const struct counters *machine_counters(const struct machine *machine)
{
    return &machine->counters;
}

struct os_status machine_status(const struct machine *machine)
{
    return kernel_status(&machine->kernel);
}

struct engine *machine_engine(const struct machine *machine)
{
    return machine->engine;
}

page_t machine_page_in(const struct machine *machine, frame_t frame, const char **process)
{
    const struct frame_table *frames = &machine->kernel.frames;
    const struct page *page = frame < frames->count ? frames->all[frame].page : NULL;
    bool in_use = page && (page->state == PAGE_RESIDENT || page->state == PAGE_READING);
    const struct mapping *mapping = in_use ? TAILQ_FIRST(&page->mappings) : NULL;

    if (process)
        *process = mapping ? mapping->process->result.name : NULL;
    return mapping ? mapping->number : NO_PAGE;
}

const struct process_result *machine_processes(const struct machine *machine, size_t *count)
{
    *count = machine->results ? machine->kernel.processes.count : 0;
    return machine->results;
}
