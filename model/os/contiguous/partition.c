#include "model/os/contiguous/partition.h"

#include "model/base/allocate.h"
#include "model/os/base/kernel.h"

#include <stdlib.h>

static uint64_t memory_size(const struct kernel *kernel)
{
    return kernel->config->partitions.memory >> kernel->page_shift << kernel->page_shift;
}

static uint64_t reserved(const struct kernel *kernel)
{
    return kernel->config->partitions.reserved;
}

static struct process *owner(const struct partition *partition)
{
    return CONTAINER_OF(partition, struct process, partition);
}

uint64_t partitions_free_bytes(const struct kernel *kernel)
{
    return memory_size(kernel) - reserved(kernel) - kernel->partitions.bytes_in_use;
}

/* Partitions and holes in address order, in an array that the caller frees. */
static struct partition_status *layout(const struct kernel *kernel, size_t *count)
{
    struct partition_status *parts = allocate(2 * kernel->processes.count + 2, sizeof *parts);
    const struct partition *partition;
    paddr_t end = reserved(kernel);

    *count = 0;
    if (end > 0)
        parts[(*count)++] = (struct partition_status){0, end, "OS"};
    TAILQ_FOREACH (partition, &kernel->partitions.in_memory, link) {
        if (partition->base > end)
            parts[(*count)++] = (struct partition_status){end, partition->base - end, NULL};
        parts[(*count)++] = (struct partition_status){partition->base, partition->size,
                                                      owner(partition)->result.name};
        end = partition->base + partition->size;
    }
    if (end < memory_size(kernel))
        parts[(*count)++] = (struct partition_status){end, memory_size(kernel) - end, NULL};
    return parts;
}

static void announce(const struct kernel *kernel)
{
    struct event event = {.kind = EVENT_LAYOUT};

    if (!observed(kernel->observers, EVENT_LAYOUT))
        return;

    struct partition_status *parts = layout(kernel, &event.layout.count);

    event.layout.partitions = parts;
    notify(kernel->observers, &event);
    free(parts);
}

static bool is_better(enum fit fit, uint64_t size, uint64_t chosen_size)
{
    return (fit == FIT_BEST && size < chosen_size) || (fit == FIT_WORST && size > chosen_size);
}

static paddr_t find_hole(const struct kernel *kernel, const struct partition *partition)
{
    size_t count;
    struct partition_status *parts = layout(kernel, &count), *chosen = NULL;
    paddr_t bound = partition->bound;

    for (struct partition_status *hole = parts; hole < parts + count; hole++) {
        paddr_t start = bound == NO_ADDRESS ? hole->start : bound;

        if (hole->process || start < hole->start ||
            start + partition->size > hole->start + hole->size)
            continue;
        if (!chosen || is_better(kernel->config->partitions.fit, hole->size, chosen->size))
            chosen = hole;
    }

    paddr_t base = !chosen ? NO_ADDRESS : bound == NO_ADDRESS ? chosen->start : bound;

    free(parts);
    return base;
}

bool partition_place(struct kernel *kernel, struct partition *partition)
{
    struct partitions *partitions = &kernel->partitions;
    struct partition *above;

    if (partition->size > partitions_free_bytes(kernel))
        return false;
    partition->base = find_hole(kernel, partition);
    if (partition->base == NO_ADDRESS)
        return false;
    partition->bound =
        kernel->config->partitions.binding == BIND_RUN ? NO_ADDRESS : partition->base;

    TAILQ_FOREACH (above, &partitions->in_memory, link) {
        if (above->base > partition->base)
            break;
    }
    if (above)
        TAILQ_INSERT_BEFORE(above, partition, link);
    else
        TAILQ_INSERT_TAIL(&partitions->in_memory, partition, link);

    partitions->bytes_in_use += partition->size;
    partitions->wasted += partition->size - partition->limit;
    raise_peak(&kernel->counters->peak_frames, pages_in(kernel, partitions->bytes_in_use));
    raise_peak(&kernel->counters->internal_fragmentation, partitions->wasted);
    raise_peak(&owner(partition)->result.peak_frames, pages_in(kernel, partition->size));
    announce(kernel);
    return true;
}

void partition_remove(struct kernel *kernel, struct partition *partition)
{
    if (partition->base == NO_ADDRESS)
        return;
    TAILQ_REMOVE(&kernel->partitions.in_memory, partition, link);
    kernel->partitions.bytes_in_use -= partition->size;
    kernel->partitions.wasted -= partition->size - partition->limit;
    partition->base = NO_ADDRESS;
    kernel->scheduler.balance_wanted = true;
    announce(kernel);
}

static bool can_move(const struct partition *partition)
{
    return partition->whereabouts == IN_MEMORY && !owner(partition)->buffer_pinned;
}

static uint64_t largest_hole_after_compaction(const struct kernel *kernel)
{
    const struct partition *partition;
    uint64_t largest = 0;
    paddr_t end = reserved(kernel);

    TAILQ_FOREACH (partition, &kernel->partitions.in_memory, link) {
        paddr_t base = can_move(partition) ? end : partition->base;

        largest = max_u64(largest, base - end);
        end = base + partition->size;
    }
    return max_u64(largest, memory_size(kernel) - end);
}

bool partitions_compact(struct kernel *kernel, uint64_t size)
{
    struct partition *partition;
    paddr_t end = reserved(kernel);

    if (largest_hole_after_compaction(kernel) < size)
        return false;
    TAILQ_FOREACH (partition, &kernel->partitions.in_memory, link) {
        if (partition->base > end && can_move(partition)) {
            memmove(ram_at(kernel->ram, end), ram_at(kernel->ram, partition->base),
                    partition->size);
            kernel_wrote(kernel, end, partition->size);
            kernel_spend_on_bytes(kernel, OS_COMPACT, 2 * partition->size);
            kernel->counters->compacted_bytes += partition->size;
            partition->base = end;
        }
        end = partition->base + partition->size;
    }
    kernel->counters->compactions++;
    announce(kernel);
    return true;
}
