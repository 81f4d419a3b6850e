/* The value of --policy: NAME[:KEY=VALUE]..., where NAME is a built-in policy or the path of a
 * plug-in that ends in .c or .so. */
#pragma once

#include "model/base/error.h"
#include "model/config.h"
#include "model/os/policy/support/registry.h"

#include <stdio.h>

/* Checks the settings and fills in the defaults. A plug-in is compiled if need be, and stays
 * loaded until the program ends, so the result may be copied and needs no freeing. The message of
 * a failure starts with "--policy". */
bool policy_spec_parse(const char *spec, struct policy_config *config, struct error *error);

/* The policy's name and the settings that differ from their defaults. The caller frees it. */
char *policy_spec_text(const struct policy_config *config);

/* For --help: each built-in policy, with its parameters and their defaults. */
void policy_spec_print_help(FILE *out);
