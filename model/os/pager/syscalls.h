/* The commands that change a paged address space. Like Linux's, mmap replaces what was there, and
 * the others pass over unmapped parts of their range. */
#pragma once

#include "model/workload.h"

struct process;

/* Pages whose private contents a call threw away. */
struct page_range {
    page_t first, end;
};

/* Carries out mmap, munmap, mprotect, brk or madvise. */
struct page_range memory_syscall(struct process *process, const struct command *command);
/* mremap: the range's regions and pages, none of them huge, move to a range apart from it. */
void memory_move(struct process *process, struct page_range range, page_t to);
/* After a real program's fork. Linux copies no PTEs of shared memory, so the child faults for it.
 */
void memory_leave_shared_pages(struct process *child);
