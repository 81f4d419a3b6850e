/* The news that this folder has for those above it, which it does not know by name. The pager hands
 * these functions down when it starts. */
#pragma once

#include <stdbool.h>

struct kernel;
struct page;
struct process;

struct memory_upcalls {
    /* The write of a page in PAGE_LEAVING has ended. */
    void (*page_written)(struct kernel *kernel, struct page *page);
    /* A transfer has ended, and each of its pages has been dealt with. */
    void (*transfer_finished)(struct kernel *kernel, bool wrote);
    /* The space_size of the process may have changed. */
    void (*space_resized)(struct process *process);
};
