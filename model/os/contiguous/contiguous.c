#include "model/os/contiguous/contiguous.h"

#include "model/os/base/kernel.h"
#include "model/os/contiguous/admission.h"
#include "model/os/eviction/out_of_memory.h"

static uint64_t ram_size(const struct config *config, const struct workload *workload)
{
    (void)workload;
    return config->partitions.memory;
}

static bool start(struct kernel *kernel)
{
    TAILQ_INIT(&kernel->partitions.in_memory);
    kernel->partitions.next_compiled = kernel->config->partitions.reserved;
    return swap_create(kernel, NO_BLOCK);
}

static uint64_t stop(struct kernel *kernel)
{
    return pages_in(kernel, kernel->partitions.bytes_in_use);
}

static void destroy(struct kernel *kernel)
{
    (void)kernel;
}

static uint64_t memory_for_processes(const struct kernel *kernel)
{
    return kernel->config->partitions.memory - kernel->config->partitions.reserved;
}

/* With no size=, a process has an equal share of memory. */
static uint64_t bytes_wanted(const struct process *process)
{
    const struct kernel *kernel = process->kernel;
    uint64_t share = memory_for_processes(kernel) / kernel->workload->program_count;

    return process->size ? process->size
                         : max_u64(share >> kernel->page_shift, 1) << kernel->page_shift;
}

/* Each program is compiled to run where the last one ends, or first if it would not fit there. */
static paddr_t compiled_address(struct kernel *kernel, uint64_t size)
{
    paddr_t address = kernel->partitions.next_compiled;

    if (address + size > kernel->config->partitions.memory)
        address = kernel->config->partitions.reserved;
    kernel->partitions.next_compiled = address + size;
    return address;
}

/* An exercise's base and limit are exact, so that the next partition may start right after. */
static struct partition partition_at(const struct process *process, paddr_t base)
{
    uint64_t limit =
        min_u64(bytes_wanted(process), process->kernel->config->partitions.memory - base);

    return (struct partition){.limit = limit, .size = limit, .base = NO_ADDRESS, .bound = base};
}

static struct partition partition_for(const struct process *process, const struct process *parent)
{
    struct kernel *kernel = process->kernel;
    uint64_t limit = parent ? parent->partition.limit : bytes_wanted(process);
    uint64_t size = parent ? parent->partition.size : pages_in(kernel, limit) << kernel->page_shift;
    bool compiled = kernel->config->partitions.binding == BIND_COMPILE;

    return (struct partition){
        .limit = limit,
        .size = size,
        .base = NO_ADDRESS,
        .bound = compiled ? compiled_address(kernel, size) : NO_ADDRESS,
    };
}

static void create(struct process *process, struct process *parent)
{
    struct kernel *kernel = process->kernel;
    bool has_base = process->program->has_base && !parent;

    process->partition =
        has_base ? partition_at(process, process->program->base) : partition_for(process, parent);
    if (parent) {
        admission_fork(process, parent);
        return;
    }
    regions_add(&process->regions,
                (struct region){
                    .end = pages_in(kernel, process->partition.limit),
                    .permissions = MAY_READ | MAY_WRITE | MAY_EXECUTE,
                    .backing = process->program->file ? kernel->backings.anonymous
                                                      : backing_for_trace(&kernel->backings),
                });
    /* At once, ahead of those that arrive with it and may go anywhere. */
    if (has_base && partition_place(kernel, &process->partition))
        admission_load(process);
}

static void release(struct process *process)
{
    admission_release(process);
    regions_destroy(&process->regions);
}

/* Neither a trace nor a timer changes anything here. */
static void leave_alone(struct process *process)
{
    (void)process;
}

static uint64_t never(const struct process *process)
{
    (void)process;
    return NEVER;
}

static bool prepare(struct process *process)
{
    if (process->partition.whereabouts == COMING_IN)
        scheduler_block(process, PROCESS_PAGING, NULL);
    return process->partition.whereabouts == IN_MEMORY;
}

static void activate(struct process *process)
{
    struct kernel *kernel = process->kernel;
    struct partitions *partitions = &kernel->partitions;
    const struct partition *partition = &process->partition;

    if (partitions->loaded_base == partition->base && partitions->loaded_limit == partition->limit)
        return;
    partitions->loaded_base = partition->base;
    partitions->loaded_limit = partition->limit;
    kernel->mmu->set_context(
        kernel->mmu,
        &(struct mmu_context){.root = partition->base, .length = partition->limit, .user = true});
}

static bool reject(struct process *process, vaddr_t va, enum access op)
{
    struct kernel *kernel = process->kernel;

    kernel_spend(kernel, CYCLES_OS, OS_FAULT,
                 config_cycles(kernel->config, kernel->config->fault_time));
    process_reject_access(process, END_SEGFAULT, va, op, "which is past its limit register");
    return false;
}

/* A sound MMU faults only past the limit. Another is asked again, until the processor gives up. */
static bool trap(struct process *process, const struct attempt *attempt)
{
    return attempt->va < process->partition.limit || reject(process, attempt->va, attempt->op);
}

static bool pin(struct process *process, vaddr_t address, uint64_t size)
{
    if (address + size > process->partition.limit)
        return reject(process, max_u64(address, process->partition.limit), ACCESS_STORE);
    process->buffer_pinned = true;
    return true;
}

static void unpin(struct process *process)
{
    process->buffer_pinned = false;
}

static void describe_region(struct process *process, const struct region *region,
                            struct region_status *status)
{
    (void)region;
    status->resident = process->partition.size;
}

static void describe_memory(struct kernel *kernel, struct memory_status *status)
{
    struct process *process;

    status->total = memory_for_processes(kernel);
    status->anonymous = kernel->partitions.bytes_in_use;
    TAILQ_FOREACH (process, &kernel->processes.live, live_link)
        status->pinned += process->buffer_pinned ? process->partition.size : 0;
}

static uint64_t free_frames(const struct kernel *kernel)
{
    return partitions_free_bytes(kernel) >> kernel->page_shift;
}

const struct memory_manager contiguous_allocation = {
    .ram_size = ram_size,
    .start = start,
    .stop = stop,
    .destroy = destroy,
    .create = create,
    .exec = admission_load,
    .release = release,
    .open_to_trace = leave_alone,
    .balance = admission_balance,
    .break_deadlock = out_of_memory_deadlock,
    .prepare = prepare,
    .activate = activate,
    .trap = trap,
    .pin = pin,
    .unpin = unpin,
    .references_until_tick = never,
    .tick = leave_alone,
    .describe_region = describe_region,
    .describe_memory = describe_memory,
    .free_frames = free_frames,
};
