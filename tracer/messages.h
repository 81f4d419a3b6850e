/* What the tracer, inside Valgrind, tells mmulab. All of a program's processes write to one socket,
 * which keeps their messages whole and in order. */
#pragma once

#include <stdint.h>

#define TRACER_PAGE_SIZE 4096U
#define MOST_ACCESSES    8000U /* in one message */
#define SIGNAL_NOT_KNOWN 255U

enum message_kind {
    MESSAGE_ACCESSES, /* the message goes on with a word for each */
    MESSAGE_EXEC,     /* name: a program starts, with nothing mapped yet */
    MESSAGE_FORK,     /* child, fork_number, is_vfork. Parent and child both send it, so that it
                         comes before anything that either does next */
    MESSAGE_END,      /* signal, or 0 if it exited. Its parent sends another, from wait */
    MESSAGE_MAP,      /* address, size, permissions, is_shared, is_memory, device, inode, offset */
    MESSAGE_UNMAP,    /* address, size */
    MESSAGE_PROTECT,  /* address, size, permissions */
    MESSAGE_DISCARD,  /* address, size */
    MESSAGE_MOVE,     /* address, size, to */
};

struct message_header {
    uint32_t kind;
    uint32_t pid; /* of the process that it is about */
};

/* Ranges are of whole pages. */
struct event_message {
    struct message_header header;
    uint64_t address, size, to;
    uint64_t device, inode, offset; /* the first two are 0 for anonymous memory */
    uint32_t child, signal;
    uint64_t fork_number; /* counts the parent's forks since its exec */
    uint8_t may_read, may_write, may_execute;
    uint8_t is_shared, is_memory; /* is_memory: its file is on no disk */
    uint8_t is_vfork, is_from_child;
    char name[64];
};

/* An access is a word: its kind, then its size less one, then its address. */
enum traced_access { TRACED_READ, TRACED_WRITE, TRACED_FETCH, TRACED_MODIFY };

#define ACCESS_KIND_SHIFT 62
#define ACCESS_SIZE_SHIFT 48
#define LARGEST_ACCESS    (1U << (ACCESS_KIND_SHIFT - ACCESS_SIZE_SHIFT))

struct accesses_message {
    struct message_header header;
    uint64_t words[MOST_ACCESSES];
};

union message {
    struct message_header header;
    struct event_message event;
    struct accesses_message accesses;
};
