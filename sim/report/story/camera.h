/* Takes scenes of a run. It changes nothing in the machine. */
#pragma once

#include "sim/report/story/signals.h"

/* A frame that a guest used lately. */
struct seen_frame {
    uint64_t frame, when;
    page_t page;
    paddr_t leaf; /* the address of the PTE that led there; 0 if none did */
};

struct camera {
    const struct run_view *run;
    struct geometry geometry;
    struct signals signals;

    vaddr_t va;                    /* whose path is shown */
    const struct frames *instance; /* of the policy that is choosing a victim, or NULL */
    uint64_t first_frame;

    struct seen_frame seen[ROWS_SHOWN];
    unsigned seen_count;
    uint64_t uses;

    struct partition_status *partitions;
    size_t partition_count;
};

void camera_init(struct camera *camera, const struct run_view *run, bool hex_pages);
void camera_free(struct camera *camera);

/* What cannot be read later: base-limit's memory map, and the frames that a guest reaches. */
void camera_note_layout(struct camera *camera, const struct partition_status *partitions,
                        size_t count);
void camera_note_access(struct camera *camera, const struct scene *scene, paddr_t pa);

/* Of many frames it shows those around `frame`, or with NO_FOCUS around the address's. */
void camera_take(struct camera *camera, uint64_t frame, struct scene *scene);
