/* The calls of include/mmulab/pager.h, as mmulab carries them out and charges for them. */
#pragma once

#include "sim/plugin/pager/session.h"

struct pager_link calls_link(void);
/* Gives the MMU the process's root, which is 0 until set_root. */
void calls_set_context(struct session *session);
