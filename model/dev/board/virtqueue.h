/* A split virtqueue: the rings in RAM through which a driver hands buffers to a device.
 * The guest may write anything there, so each address and index is checked when it is read.
 * A function that returns a text returns what the guest did wrong, or NULL. */
#pragma once

#include "model/dev/ram.h"

enum { VIRTQUEUE_MAX = 128 };

/* Buffers that together make one stream of bytes. */
struct buffers {
    unsigned count;
    uint64_t size;
    struct buffer {
        paddr_t address;
        uint32_t size;
    } each[VIRTQUEUE_MAX];
};

/* A copy of one request's descriptors, which the guest can no longer change. */
struct chain {
    uint16_t head;
    struct buffers readable, writable;
};

struct virtqueue {
    /* The driver's settings, which hold still while the queue is ready. */
    uint32_t size;
    paddr_t descriptors, available, used;
    bool ready;

    uint16_t announced, taken, returned; /* chains, counted as the rings count them */
};

const char *virtqueue_start(struct virtqueue *queue, const struct ram *ram);
/* Only a notification brings work, so that a queue which feeds itself cannot run for ever. */
const char *virtqueue_notify(struct virtqueue *queue, const struct ram *ram);
/* One must be waiting. */
const char *virtqueue_take(struct virtqueue *queue, const struct ram *ram, struct chain *chain);
/* Returns whether the driver wants an interrupt. */
bool virtqueue_return(struct virtqueue *queue, struct ram *ram, uint16_t head, uint32_t written);

static inline unsigned virtqueue_waiting(const struct virtqueue *queue)
{
    return (uint16_t)(queue->announced - queue->taken);
}

bool buffers_are_in(const struct buffers *buffers, const struct ram *ram);
/* The rest of the buffer that holds byte `offset` of the stream, which must have that byte. */
struct buffer buffers_from(const struct buffers *buffers, uint64_t offset);
