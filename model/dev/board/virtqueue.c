#include "model/dev/board/virtqueue.h"

struct descriptor {
    uint64_t address;
    uint32_t size;
    uint16_t flags, next;
};

struct used_entry {
    uint32_t head, written;
};

enum { HAS_NEXT = 1, DEVICE_WRITES = 2, INDIRECT = 4 };

/* Both rings begin alike. */
enum { RING_FLAGS = 0, RING_INDEX = 2, RING_ENTRIES = 4 };
enum { NO_INTERRUPT = 1 };

static uint16_t read_half(const struct ram *ram, paddr_t address)
{
    uint16_t half;

    memcpy(&half, ram_at(ram, address), sizeof half);
    return half;
}

const char *virtqueue_start(struct virtqueue *queue, const struct ram *ram)
{
    uint64_t size = queue->size;

    if (size == 0 || size > VIRTQUEUE_MAX)
        return "a queue whose size is 0 or above QueueNumMax";
    if (!ram_holds(ram, queue->descriptors, size * sizeof(struct descriptor)) ||
        !ram_holds(ram, queue->available, RING_ENTRIES + size * sizeof(uint16_t)) ||
        !ram_holds(ram, queue->used, RING_ENTRIES + size * sizeof(struct used_entry)))
        return "a queue outside the RAM";
    queue->ready = true;
    return NULL;
}

const char *virtqueue_notify(struct virtqueue *queue, const struct ram *ram)
{
    queue->announced = read_half(ram, queue->available + RING_INDEX);
    return virtqueue_waiting(queue) > queue->size ? "more requests than its queue holds" : NULL;
}

static void append(struct buffers *buffers, const struct descriptor *descriptor)
{
    buffers->each[buffers->count++] = (struct buffer){descriptor->address, descriptor->size};
    buffers->size += descriptor->size;
}

const char *virtqueue_take(struct virtqueue *queue, const struct ram *ram, struct chain *chain)
{
    uint64_t slot = queue->taken++ % queue->size;
    uint16_t index = read_half(ram, queue->available + RING_ENTRIES + slot * sizeof(uint16_t));

    *chain = (struct chain){.head = index};
    for (uint32_t length = 0; length < queue->size; length++) {
        struct descriptor descriptor;

        if (index >= queue->size)
            return "the index of a descriptor beyond its table";
        memcpy(&descriptor, ram_at(ram, queue->descriptors + index * sizeof descriptor),
               sizeof descriptor);
        if (descriptor.flags & INDIRECT)
            return "an indirect descriptor, a feature that it does not offer";
        append(descriptor.flags & DEVICE_WRITES ? &chain->writable : &chain->readable, &descriptor);
        if (!(descriptor.flags & HAS_NEXT))
            return NULL;
        index = descriptor.next;
    }
    return "a chain of descriptors that loops";
}

bool virtqueue_return(struct virtqueue *queue, struct ram *ram, uint16_t head, uint32_t written)
{
    struct used_entry entry = {head, written};
    uint64_t slot = queue->returned++ % queue->size;

    memcpy(ram_at(ram, queue->used + RING_ENTRIES + slot * sizeof entry), &entry, sizeof entry);
    memcpy(ram_at(ram, queue->used + RING_INDEX), &queue->returned, sizeof queue->returned);
    return !(read_half(ram, queue->available + RING_FLAGS) & NO_INTERRUPT);
}

bool buffers_are_in(const struct buffers *buffers, const struct ram *ram)
{
    for (unsigned i = 0; i < buffers->count; i++) {
        if (!ram_holds(ram, buffers->each[i].address, buffers->each[i].size))
            return false;
    }
    return true;
}

struct buffer buffers_from(const struct buffers *buffers, uint64_t offset)
{
    const struct buffer *buffer = buffers->each;

    for (; offset >= buffer->size; buffer++)
        offset -= buffer->size;
    return (struct buffer){buffer->address + offset, buffer->size - (uint32_t)offset};
}
