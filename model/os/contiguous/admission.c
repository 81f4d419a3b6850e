#include "model/os/contiguous/admission.h"

#include "model/os/base/kernel.h"
#include "model/os/process/turns.h"

#include <stdlib.h>

static uint64_t units(const struct process *process)
{
    return pages_in(process->kernel, process->partition.size);
}

void admission_load(struct process *process)
{
    struct kernel *kernel = process->kernel;
    struct partition *partition = &process->partition;
    const struct backing *backing = regions_find(&process->regions, 0)->backing;

    if (backing->on_disk)
        backing_read(backing, 0, ram_at(kernel->ram, partition->base), partition->size);
    else
        ram_zero(kernel->ram, partition->base, partition->size);
    kernel_wrote(kernel, partition->base, partition->size);
    partition->whereabouts = IN_MEMORY;
}

void admission_release(struct process *process)
{
    struct partition *partition = &process->partition;

    if (partition->whereabouts == GOING_OUT || partition->whereabouts == COMING_IN)
        return;
    if (partition->whereabouts == ON_DISK)
        swap_release(process->kernel, partition->block, units(process));
    partition_remove(process->kernel, partition);
}

static void finish_transfer(struct disk_request *request)
{
    struct process *process = CONTAINER_OF(request, struct process, partition.request);
    struct kernel *kernel = process->kernel;
    struct partition *partition = &process->partition;

    if (request->write) {
        partition->whereabouts = ON_DISK;
        partition_remove(kernel, partition);
        kernel->partitions.going_out--;
    } else {
        partition->whereabouts = IN_MEMORY;
        swap_read(kernel, partition->block, partition->size, partition->base);
        kernel_wrote(kernel, partition->base, partition->size);
        swap_release(kernel, partition->block, units(process));
    }
    kernel->scheduler.balance_wanted = true;
    if (process->state == PROCESS_ENDED)
        admission_release(process);
    else if (process->state == PROCESS_PAGING)
        scheduler_wake(process);
}

static void start_transfer(struct process *process, bool out)
{
    struct kernel *kernel = process->kernel;
    struct partition *partition = &process->partition;

    partition->whereabouts = out ? GOING_OUT : COMING_IN;
    partition->request = (struct disk_request){
        .write = out, .urgent = true, .bytes = partition->size, .finish = finish_transfer};
    kernel_submit(kernel, &partition->request);
    kernel->partitions.going_out += out;
    ++*(out ? &kernel->counters->swap_outs : &kernel->counters->swap_ins);
    kernel->counters->swap_cycles += partition->request.duration;
}

/* The process's image is the memory at `from`. False if swap has no room. */
static bool write_image(struct process *process, paddr_t from)
{
    struct kernel *kernel = process->kernel;
    struct partition *partition = &process->partition;

    partition->block = swap_allocate(kernel, units(process));
    if (partition->block == NO_BLOCK)
        return false;
    swap_write(kernel, partition->block, partition->size, from);
    start_transfer(process, true);
    return true;
}

void admission_fork(struct process *child, struct process *parent)
{
    struct kernel *kernel = child->kernel;

    if (partition_place(kernel, &child->partition)) {
        child->partition.whereabouts = IN_MEMORY;
        memcpy(ram_at(kernel->ram, child->partition.base),
               ram_at(kernel->ram, parent->partition.base), child->partition.size);
        kernel_wrote(kernel, child->partition.base, child->partition.size);
        kernel_spend_on_bytes(kernel, OS_SYSCALL, 2 * child->partition.size);
    } else if (!write_image(child, parent->partition.base)) {
        process_kill(child, "neither memory nor swap had room for a copy of its parent");
    }
}

/* The process has to wait. If the holes together would hold it, that is external fragmentation. */
static void count_waiting(struct process *process)
{
    struct counters *counters = process->kernel->counters;
    struct partition *partition = &process->partition;
    uint64_t holes = partitions_free_bytes(process->kernel);

    counters->memory_waits += !partition->counted_waiting;
    partition->counted_waiting = true;
    if (holes < partition->size)
        return;
    counters->fragmentation_waits += !partition->counted_fragmented;
    partition->counted_fragmented = true;
    raise_peak(&counters->external_fragmentation, holes);
}

static bool find_memory(struct process *process)
{
    struct kernel *kernel = process->kernel;
    struct partition *partition = &process->partition;

    if (partition_place(kernel, partition))
        return true;
    count_waiting(process);
    return kernel->config->partitions.compact && partition->bound == NO_ADDRESS &&
           partition->size <= partitions_free_bytes(kernel) &&
           partitions_compact(kernel, partition->size) && partition_place(kernel, partition);
}

static bool is_in_the_way(const struct partition *partition, const struct partition *wanted)
{
    return partition->whereabouts == IN_MEMORY &&
           (wanted->bound == NO_ADDRESS || (partition->base < wanted->bound + wanted->size &&
                                            wanted->bound < partition->base + partition->size));
}

/* One process goes at a time, and none unless all that may go would free enough. */
static void make_way_for(struct process *newcomer)
{
    struct kernel *kernel = newcomer->kernel;
    size_t count;
    struct process **leaving = turns_leaving(kernel, newcomer, &count), *first = NULL;
    uint64_t room = partitions_free_bytes(kernel);

    for (size_t i = count; i-- > 0;) {
        if (is_in_the_way(&leaving[i]->partition, &newcomer->partition)) {
            room += leaving[i]->partition.size;
            first = leaving[i];
        }
    }
    if (first && room >= newcomer->partition.size && write_image(first, first->partition.base))
        scheduler_suspend(first);
    free(leaving);
}

/* A process that does not fit is passed over for a smaller one; but with swapping, room is made. */
void admission_balance(struct kernel *kernel)
{
    bool swapping = kernel->config->processes.load.kind == LOAD_SWAP, room_is_spoken_for = false;
    size_t count;
    struct process **waiting = turns_waiting(kernel, &count);

    for (size_t i = 0; i < count; i++) {
        struct process *process = waiting[i];
        enum whereabouts whereabouts = process->partition.whereabouts;

        if (whereabouts == GOING_OUT || (room_is_spoken_for && whereabouts != IN_MEMORY))
            continue;
        if (whereabouts != IN_MEMORY && !find_memory(process)) {
            room_is_spoken_for = swapping;
            if (swapping && kernel->partitions.going_out == 0)
                make_way_for(process);
            continue;
        }
        if (whereabouts == NOT_LOADED)
            admission_load(process);
        else if (whereabouts == ON_DISK)
            start_transfer(process, false);
        scheduler_admit(process);
    }
    free(waiting);
}
