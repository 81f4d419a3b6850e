#include "sim/engine/history.h"

#include "model/base/allocate.h"
#include "sim/wave/wave_file.h"

#include <stdlib.h>
#include <string.h>

/* Probes this close together are in one object, and are copied as one. */
#define NEAR 16

struct span {
    const uint8_t *start;
    size_t size;
};

/* A row is the cycle's number and then each span. */
struct ring {
    uint8_t *rows;
    uint64_t recorded;
};

struct history {
    struct probe *probes; /* in order of address, each pointing into `row` */
    size_t probe_count;
    struct span *spans;
    size_t span_count;
    uint8_t *row;
    size_t row_size;
    struct ring ring, bookmark;
};

static int by_address(const void *left, const void *right)
{
    uintptr_t a = (uintptr_t)((const struct probe *)left)->value;
    uintptr_t b = (uintptr_t)((const struct probe *)right)->value;

    return (a > b) - (a < b);
}

/* Returns where in a row the probe is. Probes must come in order of address. */
static size_t cover(struct history *history, const struct probe *probe)
{
    struct span *span = &history->spans[history->span_count ? history->span_count - 1 : 0];
    size_t offset = (uintptr_t)probe->value - (uintptr_t)span->start;

    if (!history->span_count || offset >= span->size + NEAR) {
        span = &history->spans[history->span_count++];
        *span = (struct span){probe->value, 0};
        offset = 0;
    }

    size_t span_start = history->row_size - span->size;

    span->size = max_u64(span->size, offset + divide_up(probe->width, 8));
    history->row_size = span_start + span->size;
    return span_start + offset;
}

struct history *history_create(const struct probe *probes, size_t count)
{
    struct history *history = allocate(1, sizeof *history);
    size_t *offsets = allocate(count, sizeof *offsets);

    history->probes = allocate(count, sizeof *probes);
    for (size_t i = 0; i < count; i++) {
        if (probe_is_drawn(&probes[i]))
            history->probes[history->probe_count++] = probes[i];
    }
    count = history->probe_count;
    history->spans = allocate(count, sizeof *history->spans);
    history->row_size = sizeof(cycles_t);
    qsort(history->probes, count, sizeof *probes, by_address);
    for (size_t i = 0; i < count; i++)
        offsets[i] = cover(history, &history->probes[i]);

    history->row = allocate(1, history->row_size);
    history->ring.rows = allocate(HISTORY_CYCLES, history->row_size);
    history->bookmark.rows = allocate(HISTORY_CYCLES, history->row_size);
    for (size_t i = 0; i < count; i++)
        history->probes[i].value = history->row + offsets[i];
    free(offsets);
    return history;
}

void history_destroy(struct history *history)
{
    free(history->probes);
    free(history->spans);
    free(history->row);
    free(history->ring.rows);
    free(history->bookmark.rows);
    free(history);
}

static uint8_t *row_of(const struct history *history, uint64_t number)
{
    return history->ring.rows + number % HISTORY_CYCLES * history->row_size;
}

void history_record(struct history *history, cycles_t cycle)
{
    uint8_t *row = mempcpy(row_of(history, history->ring.recorded++), &cycle, sizeof cycle);

    for (size_t i = 0; i < history->span_count; i++)
        row = mempcpy(row, history->spans[i].start, history->spans[i].size);
}

static void copy_ring(const struct history *history, struct ring *to, const struct ring *from)
{
    memcpy(to->rows, from->rows, HISTORY_CYCLES * history->row_size);
    to->recorded = from->recorded;
}

void history_bookmark(struct history *history)
{
    copy_ring(history, &history->bookmark, &history->ring);
}

void history_rewind(struct history *history)
{
    copy_ring(history, &history->ring, &history->bookmark);
}

static void feature(struct wave_file *file, const char *scope, const char *pin)
{
    char *name = format_text("%s.%s", scope, pin);

    wave_file_feature(file, name);
    free(name);
}

bool history_write(const struct history *history, const char *path, picoseconds_t clock,
                   const char *pin, struct error *error)
{
    struct wave_file *file = wave_file_open(path, clock, error);
    uint64_t end = history->ring.recorded;

    if (!file)
        return false;
    wave_file_add_probes(file, &(struct probe){"cycle", 64, history->row}, 1);
    wave_file_add_probes(file, history->probes, history->probe_count);
    if (pin) {
        feature(file, "mmu", pin);
        feature(file, "twin", pin);
    }
    for (uint64_t number = end - min_u64(end, HISTORY_CYCLES); number < end; number++) {
        memcpy(history->row, row_of(history, number), history->row_size);
        wave_file_cycle(file);
    }
    return wave_file_close(file, error);
}
