/* Views of the OS's state, for reports and waveforms. */
#pragma once

#include "model/types.h"

#include <mmulab/policy.h>

/* In order of gravity. */
enum fault_kind { FAULT_NONE, FAULT_MINOR, FAULT_MAJOR, FAULT_INVALID };

enum os_activity {
    OS_NONE,   /* a process is running */
    OS_FAULT,  /* the fault handler */
    OS_REFILL, /* the TLB miss handler */
    OS_POLICY, /* a policy or the working-set sampler, going over A and D bits */
    OS_DAEMON,
    OS_CLEANER,
    OS_SWITCH,
    OS_SYSCALL,
    OS_COMPACT,
    OS_WAITING, /* nothing to run */
};

enum disk_activity { DISK_IDLE, DISK_READING, DISK_WRITING };

struct os_status {
    cycles_t now; /* since the start, the warm-up included; an attempt's cycles count at its end */
    uint64_t references; /* begun, the warm-up included */
    enum os_activity activity;
    const char *process; /* on the processor; NULL if none */
    unsigned pid;        /* from 1; 0 if none */
    page_t fault_page;   /* of the latest fault, until its restart; else NO_PAGE */
    page_t victim_page;  /* the latest victim, until the next restart; else NO_PAGE */
    enum disk_activity disk;
    unsigned disk_queue; /* requests, the one in service included */
    uint64_t free_frames;
    bool daemon_awake; /* from its waking until its last write ends */
    unsigned runnable, blocked, suspended;
};

enum process_end { END_EXITED, END_SEGFAULT, END_PROTECTION, END_KILLED };

struct process_result {
    const char *name; /* its program's; later instances are name.2, name.3, ... */
    unsigned pid;
    enum process_end end;
    const char *reason; /* where and why, unless it exited */
    uint64_t references, tlb_misses, page_faults, major_faults, minor_faults, peak_frames;
    cycles_t started, admitted, ended; /* admitted: when it first had memory to run in */
    cycles_t cpu_cycles;
};

/* Sizes are in bytes. */
struct region_status {
    vaddr_t start;
    uint64_t size, resident, dirty, swapped;
    unsigned permissions;
    bool shared, huge;
    const char *name; /* a path, "[ anon ]", "[ heap ]" or "[ trace ]" */
};

struct memory_status {
    uint64_t total, free, anonymous, cached, shared, huge, dirty, writeback, pinned, page_tables;
    uint64_t swap_total; /* NEVER if unlimited */
    uint64_t swap_used;
};

struct partition_status {
    paddr_t start;
    uint64_t size;
    const char *process; /* NULL for a hole */
};

/* A page, by the first of the processes that map it. */
struct page_name {
    page_t number;       /* NO_PAGE if none does */
    const char *process; /* and then NULL */
};

enum frame_use {
    FRAME_FREE,
    FRAME_READING,
    FRAME_IN_USE,
    FRAME_WRITING, /* its page was evicted, and is on the way to the disk */
    FRAME_POOLED,  /* free, but its page can still be taken back */
};

struct frame_status {
    enum frame_use use;
    struct page_name page;
    unsigned mappings;
    bool accessed, dirty;        /* in any of its PTEs, or as the OS remembers them */
    char note[POLICY_NOTE_SIZE]; /* the policy's */
};

#define QUEUE_SHOWN 16

/* What an instance of the policy shows. The texts are empty where it has no such thing. */
struct policy_status {
    bool known;   /* not with a user's pager, which has no policy of ours */
    frame_t hand; /* or NO_FRAME */
    char note_heading[POLICY_NOTE_SIZE], queue_order[2 * POLICY_NOTE_SIZE];
    frame_t queue[QUEUE_SHOWN]; /* from its front */
    unsigned queued;
    frame_t held;
};

/* A page on the disk, or a whole process. */
struct block_status {
    block_t block; /* NO_BLOCK if it is in a file rather than in swap */
    struct page_name page;
};

#define BLOCKS_SHOWN 12

struct disk_status {
    uint64_t blocks_in_use;
    struct block_status blocks[BLOCKS_SHOWN]; /* some of them, in order */
    unsigned count;

    /* The request in service: the first thing that it moves, and how many. */
    struct block_status moving;
    frame_t frame;
    size_t moving_count;
};
