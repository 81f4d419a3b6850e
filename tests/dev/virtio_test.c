#include "model/base/random.h"
#include "model/dev/board/virtio_disk.h"
#include "tests/dev/pins.h"
#include "tests/support/support.h"

#include <criterion/criterion.h>

#define BASE       UINT64_C(0x80000000)
#define AT(offset) (BASE + (offset))

enum { RAM_SIZE = 0x4000, QUEUE = 8, DRIVE_SIZE = 8 * 512 + 100 };
enum { TABLE = 0, AVAILABLE = 0x100, USED = 0x200, HEADER = 0x300, RESULT = 0x310, DATA = 0x1000 };
enum { NEXT = 1, WRITE = 2, INDIRECT = 4 };
enum { READ_REQUEST, WRITE_REQUEST };
enum { QUEUE_NUM = 0x38, READY = 0x44, NOTIFY = 0x50, STATUS = 0x70, NEEDS_RESET = 0x40 };

struct descriptor {
    uint64_t address;
    uint32_t size;
    uint16_t flags, next;
};

/* 1 ms, and then 1 us for each byte. */
static const struct config config = {.clock = 1000000, .disk = {1000000000, 1000000}};

static uint8_t *memory, original[DRIVE_SIZE];
static struct ram ram;
static struct drive drive;
static struct virtio_disk disk;
static struct timers timers;
static struct counters counters;
static struct error error;
static cycles_t now;
static bool interrupt;

static void put(uint64_t offset, uint32_t value)
{
    virtio_disk_store(&disk, offset, 4, value);
}

static uint64_t get(uint64_t offset, unsigned size)
{
    uint64_t value;

    cr_assert(virtio_disk_load(&disk, offset, size, &value));
    return value;
}

static void start_queue(uint32_t used)
{
    put(STATUS, 0);
    memset(memory, 0, DATA);
    put(QUEUE_NUM, QUEUE);
    put(0x80, AT(TABLE));
    put(0x90, AT(AVAILABLE));
    put(0xa0, AT(used));
    put(READY, 1);
}

/* The RAM is on the heap, where a sanitizer watches both its ends. */
static void start(bool writable)
{
    for (size_t i = 0; i < DRIVE_SIZE; i++)
        original[i] = (uint8_t)(1 + i / 512);
    memory = keep(calloc(RAM_SIZE, 1));
    ram = (struct ram){memory, BASE, RAM_SIZE};
    cr_assert(drive_open(&drive, scratch_bytes("drive", original, DRIVE_SIZE), writable, &error));
    timers_init(&timers);
    disk = (struct virtio_disk){&now, &ram, &drive, &counters, .interrupt = wire_to(&interrupt)};
    virtio_disk_reset(&disk, &config, &timers);
    start_queue(USED);
}

static void stop(void)
{
    drive_close(&drive);
}

TestSuite(dev_virtio, .fini = stop);

static void submit(uint64_t type, uint64_t sector, const struct descriptor *chain, size_t length)
{
    memcpy(memory + HEADER, (uint64_t[]){type, sector}, 16);
    memcpy(memory + TABLE, chain, length * sizeof *chain);
    memory[RESULT] = 0xff;
    memory[AVAILABLE + 2]++;
    put(NOTIFY, 0);
}

static void submit_plain(uint64_t type, uint64_t sector, paddr_t buffer, uint32_t size)
{
    submit(type, sector,
           (struct descriptor[]){{AT(HEADER), 16, NEXT, 1},
                                 {buffer, size, type == READ_REQUEST ? NEXT | WRITE : NEXT, 2},
                                 {AT(RESULT), 1, WRITE, 0}},
           3);
}

static uint8_t result(void)
{
    while (timers.next_due != NEVER) {
        now = timers.next_due;
        timers_fire_next(&timers);
    }
    return memory[RESULT];
}

static bool file_is_unchanged(void)
{
    size_t size;
    const char *bytes = read_file(drive.path, &size);

    return size == DRIVE_SIZE && memcmp(bytes, original, size) == 0;
}

Test(dev_virtio, a_read_arrives_when_the_disk_model_says)
{
    start(false);
    now = 7;
    submit_plain(READ_REQUEST, 2, AT(DATA), 1024);
    cr_assert(!interrupt && memory[DATA] == 0);
    cr_assert_eq(result(), 0);
    cr_assert_eq(now, 7 + 1000 + 1024);
    cr_assert(interrupt);
    cr_assert_arr_eq(memory + DATA, original + 1024, 1024);
    cr_assert_arr_eq(memory + USED, ((uint32_t[]){1 << 16, 0, 1025}), 12);
    cr_assert(counters.disk_ops == 1 && counters.disk_reads == 1 && counters.disk_writes == 0);
}

Test(dev_virtio, the_last_sector_is_filled_with_zeros)
{
    start(false);
    cr_assert_eq(get(0x100, 8), 9);
    memset(memory + DATA, 0xee, 512);
    submit_plain(READ_REQUEST, 8, AT(DATA), 512);
    cr_assert_eq(result(), 0);
    cr_assert(memory[DATA + 99] == 9 && memory[DATA + 100] == 0 && memory[DATA + 511] == 0);
}

Test(dev_virtio, the_guest_sees_its_writes_and_the_file_does_not)
{
    start(false);
    memset(memory + DATA, 0xee, 512);
    submit_plain(WRITE_REQUEST, 1, AT(DATA), 512);
    cr_assert_eq(result(), 0);
    submit_plain(READ_REQUEST, 0, AT(DATA), 1536);
    cr_assert_eq(result(), 0);
    cr_assert_arr_eq(memory + DATA + 511, ((uint8_t[]){1, 0xee}), 2);
    cr_assert_arr_eq(memory + DATA + 1023, ((uint8_t[]){0xee, 3}), 2);
    cr_assert(file_is_unchanged());
}

Test(dev_virtio, a_request_may_be_cut_into_buffers_anywhere)
{
    start(true);
    memset(memory + DATA, 0xee, 512);
    submit(WRITE_REQUEST, 1,
           (struct descriptor[]){{AT(HEADER), 9, NEXT, 1},
                                 {AT(HEADER + 9), 7, NEXT, 2},
                                 {AT(DATA), 0, NEXT, 3},
                                 {AT(DATA), 100, NEXT, 4},
                                 {AT(DATA), 412, NEXT, 5},
                                 {AT(RESULT), 1, WRITE, 0}},
           6);
    cr_assert_eq(result(), 0);
    memset(original + 512, 0xee, 512);
    cr_assert(file_is_unchanged());
}

Test(dev_virtio, a_wild_transfer_is_an_error_and_the_disk_goes_on)
{
    static const struct {
        uint64_t sector;
        paddr_t buffer;
        uint32_t size;
    } wild[] = {
        {0, 0, 512},
        {0, BASE - 1, 512},
        {0, AT(RAM_SIZE - 511), 512},
        {0, UINT64_MAX - 100, 512},
        {0, AT(DATA), 0xfffffe00},
        {0, AT(DATA), 500},
        {8, AT(DATA), 1024},
        {UINT64_C(1) << 55, AT(DATA), 512},
        {UINT64_MAX, AT(DATA), 512},
    };

    start(true);
    for (size_t i = 0; i < 2 * COUNT_OF(wild); i++) {
        submit_plain(i % 2, wild[i / 2].sector, wild[i / 2].buffer, wild[i / 2].size);
        cr_assert_eq(result(), 1, "case %zu", i);
    }
    cr_assert_str_eq(disk.misuse, "a buffer outside the RAM");
    cr_assert(file_is_unchanged());
    submit_plain(99, 0, AT(DATA), 512);
    cr_assert_eq(result(), 2);
    submit_plain(READ_REQUEST, 0, AT(DATA), 512);
    cr_assert_eq(result(), 0);
}

Test(dev_virtio, a_broken_chain_stops_the_disk_until_a_reset)
{
    static const struct descriptor broken[] = {
        {AT(HEADER), 16, NEXT, 0}, {AT(HEADER), 16, NEXT, QUEUE}, {AT(HEADER), 16, INDIRECT, 0},
        {AT(HEADER), 16, 0, 0},    {0x1000, 1, WRITE, 0},
    };

    start(false);
    for (size_t i = 0; i < COUNT_OF(broken); i++) {
        submit(READ_REQUEST, 0, &broken[i], 1);
        cr_assert(get(STATUS, 4) & NEEDS_RESET && interrupt, "case %zu", i);
        submit_plain(READ_REQUEST, 0, AT(DATA), 512);
        cr_assert_eq(result(), 0xff);
        start_queue(USED);
        submit_plain(READ_REQUEST, 0, AT(DATA), 512);
        cr_assert_eq(result(), 0);
    }
    start_queue(RAM_SIZE - 8);
    cr_assert(get(STATUS, 4) & NEEDS_RESET);
}

Test(dev_virtio, a_reset_abandons_the_request_in_service)
{
    start(true);
    submit_plain(WRITE_REQUEST, 0, AT(DATA), 512);
    put(STATUS, 0);
    cr_assert_eq(result(), 0xff);
    cr_assert(!interrupt && file_is_unchanged());
}

/* Mostly values near those that work, so that the checks behind the first are reached too. */
Test(dev_virtio, a_guest_that_does_anything_harms_nothing)
{
    static const uint32_t sizes[] = {0, 1, 16, 16, 512, 512, 513, 4096, RAM_SIZE, UINT32_MAX};
    uint64_t seed = 1;

    start(false);
    for (int round = 0; round < 20000; round++) {
        struct descriptor chain[3] = {
            {AT(HEADER), 16, NEXT, 1},
            {AT(random_below(&seed, RAM_SIZE)), 512, NEXT | (round & WRITE), 2},
            {AT(RESULT), 1, WRITE, 0}};

        if (get(STATUS, 4) & NEEDS_RESET || !get(READY, 4))
            start_queue(random_below(&seed, 4) ? USED : random_below(&seed, RAM_SIZE + 64));
        if (random_below(&seed, 2))
            chain[random_below(&seed, 3)] =
                (struct descriptor){AT(random_below(&seed, RAM_SIZE + 1024) - 512),
                                    sizes[random_below(&seed, COUNT_OF(sizes))],
                                    random_below(&seed, 5), random_below(&seed, QUEUE + 1)};
        submit(round & WRITE ? READ_REQUEST : WRITE_REQUEST, random_below(&seed, 11), chain, 3);
        if (!random_below(&seed, 8))
            put(4 * random_below(&seed, 0x44), random_next(&seed) >> random_below(&seed, 64));
        if (random_below(&seed, 4))
            result();
    }
    cr_assert(disk.bytes_read > 100000 && disk.bytes_written > 100000);
    cr_assert(!failed(&error) && file_is_unchanged());
}
