#include "model/os/eviction/cleaner.h"

#include "model/os/base/kernel.h"
#include "model/os/eviction/page_out.h"

/* A write cannot be called back, so the disk must have been idle this long: a process that is
 * about to fault again should not find it busy. */
#define PATIENCE_PICOSECONDS 100000000U

static void look_again(struct kernel *kernel, bool at_once)
{
    struct cleaner *cleaner = &kernel->cleaner;
    cycles_t delay = at_once ? 0 : config_cycles(kernel->config, PATIENCE_PICOSECONDS);

    if (cleaner->unswept > 0 || cleaner->modified_done < cleaner->modified_count)
        timer_set(&kernel->timers, &cleaner->alarm, kernel->now + delay);
}

/* Refills the list from the next frames that hold pages. */
static void sweep(struct kernel *kernel)
{
    struct cleaner *cleaner = &kernel->cleaner;

    cleaner->modified_count = cleaner->modified_done = 0;
    for (unsigned seen = 0; seen < CLEANER_STRIDE && cleaner->unswept > 0; cleaner->unswept--) {
        frame_t frame = cleaner->hand % kernel->frames.ever_filled;
        struct page *page = kernel->frames.all[frame].page;

        cleaner->hand = frame + 1;
        if (!kernel->frames.all[frame].set)
            continue;
        seen++;
        page_gather(page, 0);
        if (page->dirty)
            cleaner->modified[cleaner->modified_count++] = frame;
    }
}

static void run(struct timer *alarm)
{
    struct kernel *kernel = CONTAINER_OF(alarm, struct kernel, cleaner.alarm);
    struct cleaner *cleaner = &kernel->cleaner;
    struct write_batch batch = write_batch(kernel);
    cycles_t work = work_begin(kernel);
    uint64_t written = 0;

    if (!disk_is_idle(&kernel->disk))
        return;
    if (cleaner->modified_done == cleaner->modified_count)
        sweep(kernel);
    /* A listed frame may since have been cleaned, or given to another page. */
    while (written < batch.limit && cleaner->modified_done < cleaner->modified_count) {
        struct page *page = kernel->frames.all[cleaner->modified[cleaner->modified_done++]].page;
        written += page && page_clean(page, &batch);
    }
    write_batch_finish(&batch);
    work_end(kernel, work, OS_CLEANER);

    kernel->counters->idle_cleanings += written;
    cleaner->writing = written > 0;
    if (!cleaner->writing)
        look_again(kernel, false);
}

void cleaner_init(struct kernel *kernel)
{
    kernel->cleaner.alarm.fire = run;
}

void cleaner_poll(struct kernel *kernel)
{
    struct cleaner *cleaner = &kernel->cleaner;

    if (!kernel->config->paging.clean_idle || cleaner->stores_seen == kernel->counters->writes)
        return;
    cleaner->stores_seen = kernel->counters->writes;
    cleaner->unswept = kernel->frames.ever_filled;
    if (!cleaner->alarm.set && disk_is_idle(&kernel->disk))
        look_again(kernel, false);
}

void cleaner_disk_finished(struct kernel *kernel, bool wrote)
{
    struct cleaner *cleaner = &kernel->cleaner;

    if (kernel->config->paging.clean_idle && disk_is_idle(&kernel->disk))
        look_again(kernel, wrote && cleaner->writing);
    cleaner->writing = false;
}
