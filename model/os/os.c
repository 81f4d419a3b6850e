#include "model/os/os.h"

#include "model/os/base/kernel.h"
#include "model/os/contiguous/contiguous.h"
#include "model/os/pager/pager.h"

static const struct memory_manager *manager_for(const struct config *config)
{
    if (config->paging.own_pager)
        return config->paging.own_pager;
    return config->mmu.mode == MODE_BASE_LIMIT ? &contiguous_allocation : &pager;
}

uint64_t kernel_ram_size(const struct config *config, const struct workload *workload)
{
    return manager_for(config)->ram_size(config, workload);
}

bool kernel_start(struct kernel *kernel)
{
    const struct config *config = kernel->config;

    kernel->memory = manager_for(config);
    kernel->page_size = config->mmu.page_size;
    kernel->page_shift = log2_of(kernel->page_size);
    kernel->memory_cycles = max_u64(config_cycles(config, config->memory_time), 1);
    kernel->fault_page = kernel->victim_page = NO_PAGE;
    timers_init(&kernel->timers);
    disk_init(&kernel->disk, config, &kernel->timers);
    scheduler_init(kernel);

    return processes_init(kernel) &&
           backings_create(&kernel->backings, kernel->workload, config->image_path,
                           kernel->error) &&
           kernel->memory->start(kernel);
}

void kernel_stop(struct kernel *kernel)
{
    while (!TAILQ_EMPTY(&kernel->processes.live))
        process_exit(TAILQ_FIRST(&kernel->processes.live));
    disk_drain(&kernel->disk);
    kernel->counters->leaks = kernel->memory->stop(kernel);
    kernel->counters->leaks += kernel->swap.blocks.taken;
}

void kernel_destroy(struct kernel *kernel)
{
    if (!kernel->memory)
        return;
    kernel->memory->destroy(kernel);
    processes_destroy(kernel);
    backings_destroy(&kernel->backings);
    swap_destroy(kernel);
}

void kernel_restart_counters(struct kernel *kernel)
{
    const struct counters old = *kernel->counters;

    /* A wrong byte is wrong in the warm-up too, and peaks start from what is held now. */
    *kernel->counters = (struct counters){
        .data_errors = old.data_errors,
        .failed_expectations = old.failed_expectations,
        .peak_frames = frames_in_use(kernel) + pages_in(kernel, kernel->partitions.bytes_in_use),
        .peak_swap_blocks = kernel->swap.blocks.taken,
        .page_table_bytes = kernel->tables.bytes_in_use,
        .internal_fragmentation = kernel->partitions.wasted,
    };
    kernel->pages.first_counted_prefetch = kernel->pages.prefetches + 1;
    processes_restart_counters(kernel);
    notify(kernel->observers, &(struct event){.kind = EVENT_WARM});
}

static enum disk_activity disk_activity(const struct disk *disk)
{
    if (disk_is_idle(disk))
        return DISK_IDLE;
    return disk->current->write ? DISK_WRITING : DISK_READING;
}

struct os_status kernel_status(const struct kernel *kernel)
{
    const struct scheduler *scheduler = &kernel->scheduler;
    const struct process *running = scheduler->running;
    unsigned runnable = scheduler->ready_count + (running != NULL);

    return (struct os_status){
        .now = kernel->now,
        .references = kernel->references,
        .activity = kernel->activity,
        .process = running ? running->result.name : NULL,
        .pid = running ? running->result.pid : 0,
        .fault_page = kernel->fault_page,
        .victim_page = kernel->victim_page,
        .disk = disk_activity(&kernel->disk),
        .disk_queue = kernel->disk.requests,
        .free_frames = kernel->memory->free_frames(kernel),
        .daemon_awake = kernel->daemon.awake,
        .runnable = runnable,
        .blocked = kernel->processes.live_count - runnable - scheduler->suspended_count,
        .suspended = scheduler->suspended_count,
    };
}
