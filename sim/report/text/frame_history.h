/* The textbook's table: for each reference its result, its victim and the page in every frame. */
#pragma once

#include "model/run.h"
#include "sim/host/figures.h"

#define FRAMES_SHOWN 16

struct frame_row;

/* Zeroed but for its first three members, it is empty. */
struct frame_history {
    const struct run_view *run;
    const struct config *config;
    bool hex_pages;

    struct frame_row *rows;
    size_t count, capacity;
    bool several_processes;
};

struct phrase frame_history_page(const struct frame_history *table, page_t page);

/* At the end of a reference, which may be that its process was killed. */
void frame_history_add(struct frame_history *table, const struct reference_event *reference,
                       bool completed);
void frame_history_print(FILE *out, const struct frame_history *table);
void frame_history_free(struct frame_history *table);
