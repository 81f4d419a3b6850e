/* Stands between the OS and a policy plug-in, each instance of which has its own library. */
#pragma once

#include "sim/plugin/library.h"

#include <mmulab/policy.h>

#define PLUGIN_SYMBOL "mmulab_policy"

struct plugin {
    struct policy_type type; /* the user's, with hooks that pass each call on to the copy */
    struct library library;
    struct plugin *next;
};

/* `type` is what the library registers. The plug-in takes the library, and lasts until the program
 * ends. */
struct plugin *plugin_create(struct library library, const struct policy_type *type);
