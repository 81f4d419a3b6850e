#include "model/dev/board/virtio_disk.h"

enum {
    MAGIC = 0x00,
    VERSION = 0x04,
    DEVICE_ID = 0x08,
    VENDOR_ID = 0x0c,
    DEVICE_FEATURES = 0x10,
    DEVICE_FEATURES_SEL = 0x14,
    QUEUE_SEL = 0x30,
    QUEUE_NUM_MAX = 0x34,
    QUEUE_NUM = 0x38,
    QUEUE_READY = 0x44,
    QUEUE_NOTIFY = 0x50,
    INTERRUPT_STATUS = 0x60,
    INTERRUPT_ACK = 0x64,
    STATUS = 0x70,
    QUEUE_DESC = 0x80,
    QUEUE_DRIVER = 0x90,
    QUEUE_DEVICE = 0xa0,
    CONFIG = 0x100,
};

enum { STATUS_NEEDS_RESET = 0x40 };
enum { USED_BUFFER = 1, CONFIG_CHANGED = 2 }; /* the causes of an interrupt */
enum { BLOCK_DEVICE = 2, PAGE_BYTES = 4096 };

#define VIRT           0x74726976U
#define VENDOR_OF_QEMU 0x554d4551U /* xv6 accepts no other */
#define F_SEG_MAX      ((uint64_t)1 << 2)
#define F_VERSION_1    ((uint64_t)1 << 32)

/* ---- Requests ---- */

static void interrupt(struct virtio_disk *device, uint32_t cause)
{
    device->registers.interrupts |= cause;
    wire_drive(&device->interrupt, true);
}

static void stop_queue(struct virtio_disk *device)
{
    struct virtqueue *queue = &device->registers.queue;

    queue->ready = false;
    queue->announced = queue->taken;
    if (device->state == VIRTIO_SERVING)
        device->state = VIRTIO_ABANDONING;
}

/* After a flaw in the queue itself, nothing more is served until the driver resets the device. */
static bool is_sound(struct virtio_disk *device, const char *flaw)
{
    if (!flaw)
        return true;
    if (!device->misuse)
        device->misuse = flaw;
    stop_queue(device);
    device->registers.status |= STATUS_NEEDS_RESET;
    interrupt(device, CONFIG_CHANGED);
    return false;
}

static void start_next(struct virtio_disk *device, cycles_t now)
{
    struct virtqueue *queue = &device->registers.queue;
    struct block_request *request = &device->request;

    if (device->state != VIRTIO_IDLE || !virtqueue_waiting(queue) ||
        !is_sound(device, virtqueue_take(queue, device->ram, &request->chain)))
        return;
    if (!block_request_decode(request, device->ram, device->drive)) {
        is_sound(device, "a request with no place in the RAM for its status");
        return;
    }
    if (!device->misuse)
        device->misuse = request->flaw;
    device->state = VIRTIO_SERVING;
    device->timed.write = request->write;
    device->timed.bytes = request->bytes;
    disk_submit(&device->disk, &device->timed, now);
}

static void complete(struct virtio_disk *device)
{
    const struct block_request *request = &device->request;
    struct counters *counters = device->counters;
    uint32_t written = block_request_serve(request, device->ram, device->drive);

    *(request->write ? &device->bytes_written : &device->bytes_read) += request->bytes;
    counters->disk_ops++;
    counters->disk_write_ops += request->write;
    counters->disk_reads = divide_up(device->bytes_read, PAGE_BYTES);
    counters->disk_writes = divide_up(device->bytes_written, PAGE_BYTES);
    if (virtqueue_return(&device->registers.queue, device->ram, request->chain.head, written))
        interrupt(device, USED_BUFFER);
}

static void finish(struct disk_request *timed)
{
    struct virtio_disk *device = CONTAINER_OF(timed, struct virtio_disk, timed);

    if (device->state == VIRTIO_SERVING)
        complete(device);
    device->state = VIRTIO_IDLE;
    start_next(device, device->disk.done.due);
}

void virtio_disk_reset(struct virtio_disk *device, const struct config *config,
                       struct timers *timers)
{
    disk_init(&device->disk, config, timers);
    device->timed.finish = finish;
}

unsigned virtio_disk_requests(const struct virtio_disk *device)
{
    return virtqueue_waiting(&device->registers.queue) + (device->state != VIRTIO_IDLE);
}

/* ---- Registers ---- */

static uint32_t read_register(const struct virtio_disk *device, uint64_t offset)
{
    const struct virtio_registers *registers = &device->registers;

    switch (offset) {
    case MAGIC:
        return VIRT;
    case VERSION:
        return 2;
    case DEVICE_ID:
        return device->drive ? BLOCK_DEVICE : 0;
    case VENDOR_ID:
        return VENDOR_OF_QEMU;
    case DEVICE_FEATURES:
        return registers->feature_word < 2
                   ? (uint32_t)((F_SEG_MAX | F_VERSION_1) >> 32 * registers->feature_word)
                   : 0;
    case QUEUE_NUM_MAX:
        return registers->queue_number == 0 ? VIRTQUEUE_MAX : 0;
    case QUEUE_READY:
        return registers->queue_number == 0 && registers->queue.ready;
    case INTERRUPT_STATUS:
        return registers->interrupts;
    case STATUS:
        return registers->status;
    default:
        return 0;
    }
}

static uint64_t read_config(const struct drive *drive, uint64_t offset, unsigned size)
{
    struct {
        uint64_t sectors;
        uint32_t largest_buffer, most_buffers;
    } config = {drive ? drive->sectors : 0, 0, VIRTQUEUE_MAX - 2};
    uint64_t value = 0;

    if (offset < sizeof config)
        memcpy(&value, (uint8_t *)&config + offset, min_u64(size, sizeof config - offset));
    return value;
}

bool virtio_disk_load(struct virtio_disk *device, uint64_t offset, unsigned size, uint64_t *value)
{
    if (offset >= CONFIG) {
        *value = read_config(device->drive, offset - CONFIG, size);
        return true;
    }
    *value = read_register(device, offset);
    return size == 4 && offset % 4 == 0;
}

static void set_half(paddr_t *address, uint64_t offset, uint32_t half)
{
    memcpy((uint8_t *)address + offset % 8, &half, sizeof half);
}

static void set_up_queue(struct virtio_disk *device, uint64_t offset, uint32_t value)
{
    struct virtqueue *queue = &device->registers.queue;

    if (queue->ready) {
        if (offset == QUEUE_READY && !value)
            stop_queue(device);
    } else if (offset == QUEUE_NUM) {
        queue->size = value;
    } else if (offset / 8 == QUEUE_DESC / 8) {
        set_half(&queue->descriptors, offset, value);
    } else if (offset / 8 == QUEUE_DRIVER / 8) {
        set_half(&queue->available, offset, value);
    } else if (offset / 8 == QUEUE_DEVICE / 8) {
        set_half(&queue->used, offset, value);
    } else if (offset == QUEUE_READY && value && !(device->registers.status & STATUS_NEEDS_RESET)) {
        is_sound(device, virtqueue_start(queue, device->ram));
    }
}

static void set_status(struct virtio_disk *device, uint32_t status)
{
    if (status) {
        device->registers.status = status | (device->registers.status & STATUS_NEEDS_RESET);
        return;
    }
    stop_queue(device);
    device->registers = (struct virtio_registers){0};
    wire_drive(&device->interrupt, false);
}

static void write_register(struct virtio_disk *device, uint64_t offset, uint32_t value)
{
    struct virtio_registers *registers = &device->registers;

    switch (offset) {
    case DEVICE_FEATURES_SEL:
        registers->feature_word = value;
        break;
    case QUEUE_SEL:
        registers->queue_number = value;
        break;
    case QUEUE_NOTIFY:
        if (registers->queue.ready &&
            is_sound(device, virtqueue_notify(&registers->queue, device->ram)))
            start_next(device, *device->now);
        break;
    case INTERRUPT_ACK:
        registers->interrupts &= ~value;
        wire_drive(&device->interrupt, registers->interrupts != 0);
        break;
    case STATUS:
        set_status(device, value);
        break;
    default:
        if (registers->queue_number == 0)
            set_up_queue(device, offset, value);
    }
}

bool virtio_disk_store(struct virtio_disk *device, uint64_t offset, unsigned size, uint64_t value)
{
    if (offset >= CONFIG)
        return true;
    if (size != 4 || offset % 4 != 0)
        return false;
    if (device->drive)
        write_register(device, offset, (uint32_t)value);
    return true;
}
