/* Options that contradict each other. The model trusts whatever passes here. */
#pragma once

#include "sim/options/options.h"

bool options_check(const struct options *options, struct error *error);
