/* Contiguous allocation as a memory manager, for the relocation and limit registers. */
#pragma once

#include "model/os/base/memory_manager.h"

extern const struct memory_manager contiguous_allocation;
