/* The textbook's table: for each reference its result, its victim and the page in every frame. */
#pragma once

#include "sim/host/figures.h"
#include "sim/replay/machine.h"

#define FRAMES_SHOWN 16

struct frame_row;

/* Zeroed but for its first three members, it is empty. */
struct frame_table {
    const struct machine *machine;
    const struct config *config;
    bool hex_pages;

    struct frame_row *rows;
    size_t count, capacity;
    bool several_processes;
};

struct phrase frame_table_page(const struct frame_table *table, page_t page);

/* At the end of a reference, which may be that its process was killed. */
void frame_table_add(struct frame_table *table, const struct reference_event *reference,
                     bool completed);
void frame_table_print(FILE *out, const struct frame_table *table);
void frame_table_free(struct frame_table *table);
