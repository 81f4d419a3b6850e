/* The paging disk's queue and timing. It serves one request at a time while the processor runs:
 * urgent ones first, each kind in order of arrival. The requester moves the bytes. */
#pragma once

#include "model/base/timers.h"
#include "model/config.h"

/* A run of neighbouring blocks, which costs one access. */
struct disk_request {
    bool write;
    bool urgent; /* a process waits for it */
    uint64_t bytes;
    void (*start)(struct disk_request *request); /* optional: its service begins */
    void (*finish)(struct disk_request *request);

    cycles_t submitted, duration;
    TAILQ_ENTRY(disk_request) link;
};

TAILQ_HEAD(disk_queue, disk_request);

struct disk {
    const struct config *config;
    struct timers *timers;
    struct timer done;
    struct disk_request *current;
    struct disk_queue urgent, background;
    unsigned requests; /* the current one included */
};

void disk_init(struct disk *disk, const struct config *config, struct timers *timers);
cycles_t disk_service_time(const struct config *config, uint64_t bytes);
void disk_submit(struct disk *disk, struct disk_request *request, cycles_t now);
/* A process has begun to wait for the request. */
void disk_hurry(struct disk *disk, struct disk_request *request);
/* Finishes every request at once, when the run is over. */
void disk_drain(struct disk *disk);

static inline bool disk_is_idle(const struct disk *disk)
{
    return disk->requests == 0;
}
