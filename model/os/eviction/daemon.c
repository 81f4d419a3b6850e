#include "model/os/eviction/daemon.h"

#include "model/os/base/kernel.h"
#include "model/os/eviction/allocation.h"
#include "model/os/eviction/page_out.h"

static uint64_t frames_being_freed(const struct kernel *kernel)
{
    return kernel->pages.leaving - kernel->pages.promised;
}

static uint64_t frames_soon_free(const struct kernel *kernel)
{
    return frames_free(kernel) + frames_being_freed(kernel);
}

static void evict_until_free(struct write_batch *batch, uint64_t target)
{
    while (frames_soon_free(batch->kernel) < target && evict_one(NULL, NULL, batch) == EVICTED)
        continue;
}

static void run(struct timer *alarm)
{
    struct kernel *kernel = CONTAINER_OF(alarm, struct kernel, daemon.alarm);
    struct write_batch batch = write_batch(kernel);
    cycles_t work = work_begin(kernel);

    kernel->counters->daemon_wakeups++;
    evict_until_free(&batch, kernel->config->paging.high_watermark);
    write_batch_finish(&batch);
    work_end(kernel, work, OS_DAEMON);

    kernel->daemon.awake = frames_being_freed(kernel) > 0;
    if (frames_soon_free(kernel) == 0) {
        /* Those who wait must find a victim themselves, or run out of memory. */
        frames_changed(kernel);
        kernel->daemon.stuck = true;
    }
}

static void wake(struct kernel *kernel)
{
    kernel->daemon.awake = true;
    timer_set(&kernel->timers, &kernel->daemon.alarm, kernel->now);
}

void daemon_init(struct kernel *kernel)
{
    kernel->daemon.alarm.fire = run;
}

bool daemon_keeps_frames_free(const struct kernel *kernel)
{
    return kernel->config->paging.free_pool > 0 || kernel->config->paging.high_watermark > 0;
}

void daemon_frames_taken(struct process *process)
{
    struct kernel *kernel = process->kernel;
    const struct paging_config *config = &kernel->config->paging;

    if (!daemon_keeps_frames_free(kernel))
        return;

    struct write_batch batch = write_batch(kernel);

    while (allocation_exceeded(process) && process->residency.set->view.held > 0 &&
           evict_one(process, NULL, &batch) == EVICTED)
        continue;
    evict_until_free(&batch, config->free_pool);
    write_batch_add_neighbours(&batch);
    write_batch_finish(&batch);
    if (!kernel->daemon.awake && frames_free(kernel) < config->low_watermark)
        wake(kernel);
}

bool daemon_will_free_frames(struct kernel *kernel)
{
    if (frames_being_freed(kernel) > 0)
        return true;
    if (kernel->config->paging.high_watermark == 0 || kernel->daemon.stuck)
        return false;
    wake(kernel);
    return true;
}

/* Faults may have taken the frames as fast as the daemon's writes freed them. */
void daemon_disk_finished(struct kernel *kernel)
{
    struct daemon *daemon = &kernel->daemon;

    if (!daemon->awake || daemon->alarm.set || frames_being_freed(kernel) > 0)
        return;
    daemon->awake = false;
    if (frames_free(kernel) < kernel->config->paging.low_watermark)
        wake(kernel);
}
