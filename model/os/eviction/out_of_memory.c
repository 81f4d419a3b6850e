#include "model/os/eviction/out_of_memory.h"

#include "model/os/base/kernel.h"
#include "model/os/memory/mapping.h"

#include <assert.h>

/* In frames and swap blocks, each shared one divided among those who map it. */
static double footprint(const struct process *process)
{
    double pages = 0;

    MAP_FOREACH (slot, &process->space.mappings) {
        const struct page *page = ((const struct mapping *)slot->value)->page;

        if (page != &process->kernel->pages.zero &&
            (page->frame != NO_FRAME || page->block != NO_BLOCK))
            pages += 1.0 / page->mapping_count;
    }
    return pages;
}

/* The youngest of equals. */
static struct process *largest(struct kernel *kernel, bool spare_parents)
{
    struct process *chosen = NULL, *process;
    double most = -1;

    TAILQ_FOREACH (process, &kernel->processes.live, live_link) {
        double size = footprint(process);

        if (size >= most && !(spare_parents && process->state == PROCESS_FOR_CHILDREN)) {
            most = size;
            chosen = process;
        }
    }
    assert(chosen);
    return chosen;
}

bool out_of_memory(struct kernel *kernel)
{
    struct process *process;

    if (!disk_is_idle(&kernel->disk) || failed(kernel->error))
        return false;
    TAILQ_FOREACH (process, &kernel->processes.live, live_link) {
        if (process->fault.held || process->fault.reserved_count > 0)
            return false;
    }
    process_kill(largest(kernel, false), "memory and swap were both full");
    return true;
}

void out_of_memory_deadlock(struct kernel *kernel)
{
    process_kill(largest(kernel, true), "it waited for memory that would never be free");
}
