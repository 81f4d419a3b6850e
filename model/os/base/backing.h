/* What memory holds before it is first written: zeros, a file, or a trace's address space. */
#pragma once

#include "model/base/map.h"
#include "model/workload.h"

#include <sys/queue.h>

/* backing_bytes gives this much at a time. */
#define BACKING_CHUNK 4096U

enum backing_kind { BACKING_ZEROS, BACKING_PATTERN, BACKING_FILE };

struct backing {
    enum backing_kind kind;
    const char *name;
    uint64_t id;
    bool on_disk;     /* a page of it must be read */
    bool cached;      /* all who map a page of it find the same one, in `pages` */
    bool shared;      /* stores to it are seen by all who map it */
    struct map pages; /* index to struct page */
    unsigned regions; /* that map it */

    const uint8_t *bytes;
    uint64_t size;
    struct backings *owner;
    bool listed_unused;
    SLIST_ENTRY(backing) link, unused_link;
};

struct backings {
    SLIST_HEAD(, backing) all;
    SLIST_HEAD(, backing)
    unused;           /* shared memory that lost its last region, and may have no new one */
    struct map files; /* by file_key */
    uint64_t count;
    struct backing *anonymous, *image;
    uint8_t *pattern;
    const struct workload *workload;
};

bool backings_create(struct backings *backings, const struct workload *workload,
                     const char *image_path, struct error *error);
void backings_destroy(struct backings *backings);

/* What an mmap command maps; NULL if its file cannot be read. */
struct backing *backing_for_mmap(struct backings *backings, const struct command *command,
                                 struct error *error);
/* --image, or else a pattern that differs for each caller, so that a mix-up is a data error. */
struct backing *backing_for_trace(struct backings *backings);

/* Count the regions that map it. */
void backing_hold(struct backing *backing);
void backing_release(struct backing *backing);
/* Shared memory that no region maps any more, each piece once; then NULL. */
struct backing *backings_next_unused(struct backings *backings);

/* The bytes from `offset` to the end of its chunk. */
const uint8_t *backing_bytes(const struct backing *backing, uint64_t offset);
void backing_read(const struct backing *backing, uint64_t offset, uint8_t *to, uint64_t size);
