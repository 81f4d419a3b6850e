/* The operating system's state, and what every part of it needs: time, the disk and the data cache.
 * The upper folders' headers are here only for the types of their state. */
#pragma once

#include "model/dev/disk.h"
#include "model/dev/ram.h"
#include "model/mmu_port.h"
#include "model/observer.h"
#include "model/os/base/backing.h"
#include "model/os/base/memory_manager.h"
#include "model/os/base/swap.h"
#include "model/os/contiguous/partition.h"
#include "model/os/eviction/cleaner.h"
#include "model/os/eviction/daemon.h"
#include "model/os/memory/frame.h"
#include "model/os/memory/frame_set.h"
#include "model/os/memory/page.h"
#include "model/os/memory/upcalls.h"
#include "model/os/process/process.h"
#include "model/os/process/scheduler.h"
#include "model/os/tables/context.h"
#include "model/os/tables/page_table.h"

struct kernel {
    /* The machine around it, given before kernel_start. */
    const struct config *config;
    const struct workload *workload;
    struct mmu_port *mmu;
    struct ram *ram;
    struct counters *counters;
    struct observers *observers;
    struct error *error;

    cycles_t now;
    uint64_t references; /* begun, the warm-up included */
    struct timers timers;
    uint64_t page_size;
    unsigned page_shift;
    cycles_t memory_cycles;
    cycles_t work; /* see work_begin */

    enum os_activity activity;
    page_t fault_page, victim_page;

    struct disk disk;
    struct swap swap;
    struct backings backings;
    struct process_table processes;
    struct scheduler scheduler;
    const struct memory_manager *memory;
    void *memory_state; /* of a manager that is not built in */

    /* Paging */
    struct table_pool tables;
    struct contexts contexts;
    struct frame_table frames;
    struct pages pages;
    struct page_replacement replacement;
    const struct memory_upcalls *upcalls;
    struct daemon daemon;
    struct cleaner cleaner;

    /* Contiguous allocation */
    struct partitions partitions;
};

/* Lets cycles pass in which the MMU has nothing to do. */
void kernel_spend(struct kernel *kernel, enum cycle_use use, enum os_activity activity,
                  cycles_t cycles);
/* Spends the time that reading or writing this many bytes of RAM takes. */
void kernel_spend_on_bytes(struct kernel *kernel, enum os_activity activity, uint64_t bytes);
/* Counts a request of whole pages and queues it. */
void kernel_submit(struct kernel *kernel, struct disk_request *request);
/* Tells the data cache that RAM was written behind it. */
void kernel_wrote(struct kernel *kernel, paddr_t address, uint64_t size);

/* One process is alone, the disk is idle, and nothing else could happen or be seen as time passes.
 * The scheduler then has nothing to decide, and the fast path for faults leaves it out. */
static inline bool kernel_is_quiet(const struct kernel *kernel)
{
    const struct paging_config *paging = &kernel->config->paging;

    return kernel->processes.live_count == 1 && kernel->timers.next_due == NEVER &&
           !kernel->scheduler.balance_wanted && kernel->config->processes.load.kind == LOAD_NONE &&
           !paging->free_pool && !paging->high_watermark && !paging->clean_idle &&
           !observed(kernel->observers, EVENT_TIME);
}

/* Each PTE access and fence adds its cycles to kernel->work. What is added between these two calls
 * is spent. The rest is the fault handler's, which --fault-time covers. */
static inline cycles_t work_begin(const struct kernel *kernel)
{
    return kernel->work;
}

static inline void work_end(struct kernel *kernel, cycles_t begun, enum os_activity activity)
{
    if (kernel->work != begun)
        kernel_spend(kernel, CYCLES_OS, activity, kernel->work - begun);
    kernel->work = begun;
}

static inline void raise_peak(uint64_t *peak, uint64_t value)
{
    *peak = max_u64(*peak, value);
}

/* How many pages a size covers. */
static inline uint64_t pages_in(const struct kernel *kernel, uint64_t bytes)
{
    return divide_up(bytes, kernel->page_size);
}
