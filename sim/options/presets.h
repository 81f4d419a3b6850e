/* --preset: bundles of options. A preset sets only what the user did not. */
#pragma once

#include "sim/options/options.h"

/* Either step may be NULL. The second comes once the number of frames is known. */
struct preset {
    void (*choose_hardware)(struct options *options);
    bool (*choose_paging)(struct options *options, struct error *error);
};

/* A NULL name gives the preset that sets nothing. Returns NULL for an unknown one. */
const struct preset *preset_named(const char *name, struct error *error);
