/* Contiguous allocation: each process lies in one partition, and the gaps between are the holes.
 * Holes are not stored, so neighbouring ones are always merged. */
#pragma once

#include "model/dev/disk.h"

#define NO_ADDRESS UINT64_MAX

struct kernel;

enum whereabouts { NOT_LOADED, IN_MEMORY, GOING_OUT, ON_DISK, COMING_IN };

struct partition {
    enum whereabouts whereabouts;
    uint64_t limit; /* the bytes that the process asked for */
    uint64_t size;  /* those, rounded up to units of --page-size unless its base is given */
    paddr_t base;   /* NO_ADDRESS unless it has memory */
    paddr_t bound;  /* the only address that it can be placed at, or NO_ADDRESS */
    TAILQ_ENTRY(partition) link;

    block_t block; /* where it is on the disk */
    struct disk_request request;
    bool counted_waiting, counted_fragmented;
};

struct partitions {
    TAILQ_HEAD(, partition) in_memory; /* by address */
    uint64_t bytes_in_use;
    uint64_t wasted;       /* bytes of internal fragmentation */
    paddr_t next_compiled; /* compile-time binding lays programs out one after another */
    unsigned going_out;
    paddr_t loaded_base; /* in the MMU's registers */
    uint64_t loaded_limit;
};

uint64_t partitions_free_bytes(const struct kernel *kernel);
/* Takes memory from the hole that --fit chooses, or at the bound address. False if there is none.
 */
bool partition_place(struct kernel *kernel, struct partition *partition);
void partition_remove(struct kernel *kernel, struct partition *partition);
/* Slides partitions towards address 0, all but those with I/O in progress. Does nothing, and
 * returns false, unless that leaves a hole of this size. */
bool partitions_compact(struct kernel *kernel, uint64_t size);
