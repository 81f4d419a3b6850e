#include "model/os/base/kernel.h"

/* The OS copies and clears memory in bursts of this many bytes, one memory time each. */
#define BURST_SIZE 64U

void kernel_spend(struct kernel *kernel, enum cycle_use use, enum os_activity activity,
                  cycles_t cycles)
{
    if (cycles >= NEVER / 2 - min_u64(kernel->now, NEVER / 2)) {
        fail(kernel->error, "the run is longer than 2^63 cycles; use a slower --clock");
        return;
    }
    if (cycles && observed(kernel->observers, EVENT_TIME)) {
        kernel->activity = activity;
        notify(kernel->observers, &(struct event){.kind = EVENT_TIME, .time = {use, cycles}});
        kernel->activity = OS_NONE;
    }
    kernel->now += cycles;
    kernel->counters->cycles_by[use] += cycles;
}

void kernel_spend_on_bytes(struct kernel *kernel, enum os_activity activity, uint64_t bytes)
{
    kernel_spend(kernel, CYCLES_OS, activity, divide_up(bytes, BURST_SIZE) * kernel->memory_cycles);
}

void kernel_submit(struct kernel *kernel, struct disk_request *request)
{
    struct counters *counters = kernel->counters;

    *(request->write ? &counters->disk_writes : &counters->disk_reads) +=
        pages_in(kernel, request->bytes);
    counters->disk_ops++;
    counters->disk_write_ops += request->write;
    disk_submit(&kernel->disk, request, kernel->now);
}

void kernel_wrote(struct kernel *kernel, paddr_t address, uint64_t size)
{
    if (kernel->mmu->snoop)
        kernel->mmu->snoop(kernel->mmu, address, size);
}
