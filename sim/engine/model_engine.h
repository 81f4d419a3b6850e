/* The engine that is only the twin's transactions. */
#pragma once

#include "model/hw/bus.h"
#include "model/hw/parameters.h"
#include "sim/engine/engine.h"

struct engine *model_engine_create(const struct mmu_parameters *parameters, const struct bus *bus,
                                   bool stores);
