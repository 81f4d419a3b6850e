/* A virtio block device with memory-mapped registers of version 2. It serves requests in order,
 * each in the time that the pager's disk would take. With no drive it is an empty slot. */
#pragma once

#include "model/counters.h"
#include "model/dev/board/block_request.h"
#include "model/dev/board/wire.h"
#include "model/dev/disk.h"

struct virtio_disk {
    const cycles_t *now;
    struct ram *ram;
    struct drive *drive; /* NULL if there is none */
    struct counters *counters;
    struct wire interrupt;

    struct virtio_registers {
        uint32_t status, interrupts, feature_word, queue_number;
        struct virtqueue queue;
    } registers;
    struct disk disk;
    struct disk_request timed;
    struct block_request request;
    enum { VIRTIO_IDLE, VIRTIO_SERVING, VIRTIO_ABANDONING } state;

    uint64_t bytes_read, bytes_written; /* zero these with the counters, which are in pages */
    const char *misuse; /* the first thing that the guest gave it and it refused, or NULL */
};

/* Once the first group of members is filled in. */
void virtio_disk_reset(struct virtio_disk *device, const struct config *config,
                       struct timers *timers);

/* False for an access that the device does not take. */
bool virtio_disk_load(struct virtio_disk *device, uint64_t offset, unsigned size, uint64_t *value);
bool virtio_disk_store(struct virtio_disk *device, uint64_t offset, unsigned size, uint64_t value);

/* The one in service included. */
unsigned virtio_disk_requests(const struct virtio_disk *device);
