#include "model/os/inspect.h"

#include "model/base/allocate.h"
#include "model/os/base/kernel.h"

#include <stdlib.h>

void inspect_address_space(struct process *process)
{
    struct kernel *kernel = process->kernel;
    struct region_status *lines = allocate(process->regions.count, sizeof *lines);
    size_t count = 0;

    REGIONS_FOREACH (region, &process->regions, 0, NO_PAGE) {
        lines[count] = (struct region_status){
            .start = region->first << kernel->page_shift,
            .size = (region->end - region->first) << kernel->page_shift,
            .permissions = region->permissions,
            .shared = region->shared,
            .huge = region->huge,
            .name = region->heap ? "[ heap ]" : region->backing->name,
        };
        kernel->memory->describe_region(process, region, &lines[count++]);
    }
    notify(kernel->observers,
           &(struct event){.kind = EVENT_PMAP,
                           .pmap = {process->result.name, process->result.pid, lines, count}});
    free(lines);
}

void inspect_memory(struct kernel *kernel, enum event_kind kind)
{
    struct memory_status status = {
        .free = kernel->memory->free_frames(kernel) << kernel->page_shift,
        .swap_total = kernel->config->swap_size,
        .swap_used = (uint64_t)kernel->swap.blocks.taken << kernel->page_shift,
    };

    kernel->memory->describe_memory(kernel, &status);
    notify(kernel->observers, &(struct event){.kind = kind, .meminfo = &status});
}
