/* --clean-idle: finds modified pages by their D bits, and writes them while the disk is idle. */
#pragma once

#include "model/base/timers.h"

#define CLEANER_STRIDE 64U

struct kernel;

struct cleaner {
    struct timer alarm;
    frame_t hand;
    frame_t unswept; /* frames not looked at since the latest store */
    uint64_t stores_seen;
    bool writing;
    frame_t modified[CLEANER_STRIDE]; /* the modified-page list */
    unsigned modified_count, modified_done;
};

void cleaner_init(struct kernel *kernel);
/* A process has made references. */
void cleaner_poll(struct kernel *kernel);
void cleaner_disk_finished(struct kernel *kernel, bool wrote);
