#include "model/dev/disk.h"

#define PICOSECONDS_A_SECOND 1000000000000U

cycles_t disk_service_time(const struct config *config, uint64_t bytes)
{
    unsigned __int128 time = config->disk.access;

    if (config->disk.rate)
        time += (unsigned __int128)bytes * PICOSECONDS_A_SECOND / config->disk.rate;
    return config_cycles(config, time < NEVER ? (picoseconds_t)time : NEVER);
}

static void start_next(struct disk *disk, cycles_t free_since)
{
    struct disk_queue *queue = TAILQ_EMPTY(&disk->urgent) ? &disk->background : &disk->urgent;
    struct disk_request *request = TAILQ_FIRST(queue);

    disk->current = request;
    if (!request)
        return;
    TAILQ_REMOVE(queue, request, link);
    if (request->start)
        request->start(request);
    timer_set(disk->timers, &disk->done,
              max_u64(free_since, request->submitted) + request->duration);
}

static void finish_current(struct timer *timer)
{
    struct disk *disk = CONTAINER_OF(timer, struct disk, done);

    disk->requests--;
    disk->current->finish(disk->current);
    start_next(disk, timer->due);
}

void disk_init(struct disk *disk, const struct config *config, struct timers *timers)
{
    *disk = (struct disk){.config = config, .timers = timers, .done.fire = finish_current};
    TAILQ_INIT(&disk->urgent);
    TAILQ_INIT(&disk->background);
}

void disk_submit(struct disk *disk, struct disk_request *request, cycles_t now)
{
    struct disk_queue *queue = request->urgent ? &disk->urgent : &disk->background;

    request->submitted = now;
    request->duration = disk_service_time(disk->config, request->bytes);
    TAILQ_INSERT_TAIL(queue, request, link);
    disk->requests++;
    if (!disk->current)
        start_next(disk, now);
}

void disk_hurry(struct disk *disk, struct disk_request *request)
{
    if (request->urgent || request == disk->current)
        return;
    request->urgent = true;
    TAILQ_REMOVE(&disk->background, request, link);
    TAILQ_INSERT_TAIL(&disk->urgent, request, link);
}

void disk_drain(struct disk *disk)
{
    while (disk->current) {
        timer_cancel(disk->timers, &disk->done);
        finish_current(&disk->done);
    }
}
