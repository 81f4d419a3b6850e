/* Finding frames for a fault: free ones, or else those of victims. */
#pragma once

#include "model/os/memory/page.h"

/* Reserves at least one frame for the process, and up to `wanted`. False if it must wait, after
 * which it calls again, or if it was killed for lack of memory. */
bool reserve_frames(struct process *process, uint64_t wanted);
/* The earliest reserved frame that is left, or NO_FRAME. */
frame_t reserve_take(struct process *process);
/* Gives back all that the process has reserved or been promised. */
void reserve_cancel(struct process *process);

/* A leaving page's frame is promised to the heir, who inherits it once the page is on disk. */
void reserve_promise(struct page *page, struct process *heir);
void reserve_inherit(struct page *page);
