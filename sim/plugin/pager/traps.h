/* Calling the pager's three functions, and judging what each has done. False on a mistake. */
#pragma once

#include "sim/plugin/pager/session.h"

bool traps_start(struct session *session);
/* An attempt failed. */
bool traps_take(struct session *session, const struct attempt *attempt);
