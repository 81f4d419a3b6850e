/* Paging as a memory manager. Start reading here: pager.c ties the fault handler and load control,
 * and eviction/, memory/ and tables/ below them, to the scheduler and the processor. */
#pragma once

#include "model/os/base/memory_manager.h"

extern const struct memory_manager pager;
