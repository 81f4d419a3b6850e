/* Pages on their way to or from the disk. Neighbours on the disk travel in one request. */
#pragma once

#include "model/dev/disk.h"
#include "model/os/memory/mapping.h"

enum urgency {
    IN_BACKGROUND,
    FOR_FIRST_PAGE, /* a process waits for the first page only */
    FOR_ALL_PAGES,
    FOR_SWAP_OUT, /* in the background, and counted as swapping a process */
    FOR_SWAP_IN,  /* urgent, and counted likewise */
};

/* Each page must be in PAGE_READING. One that nobody has pinned is mapped when it arrives. */
void transfer_read(struct kernel *kernel, struct mapping *const *mappings, size_t count,
                   enum urgency urgency);
/* Each page must have a block and no transfer. It counts as clean from now on, so a store during
 * the write makes it dirty again. */
void transfer_write(struct kernel *kernel, struct page *const *pages, size_t count,
                    enum urgency urgency);
/* A fast path for when kernel_is_quiet: nothing is queued, the process is not blocked, and the
 * time just passes. A page to be read must be pinned, and one to be written no longer mapped. */
void transfer_read_in_place(struct kernel *kernel, struct mapping *mapping);
void transfer_write_in_place(struct kernel *kernel, struct page *page);

/* Moves a pinned page and looks at no PTE, for a pager whose tables are its own. */
void transfer_one(struct kernel *kernel, struct page *page, bool write);
void transfer_hurry(struct transfer *transfer);
/* The pages of the request that the disk is serving, which must be a transfer. */
struct page *const *transfer_pages(const struct disk_request *request, size_t *count);
