/* The OS's state as --explain and the player show it. Looking changes nothing and takes no time. */
#pragma once

#include "model/status.h"

struct kernel;

/* In `registers`, the A and D bits of the running process are the MMU's, and are left out. */
struct frame_status view_frame(const struct kernel *kernel, frame_t frame);
/* With a NULL instance: the running process's, or else the common one. */
struct policy_status view_policy(const struct kernel *kernel, const struct frames *instance);
/* The blocks that it lists lie around that of the given frame, or of the request in service. */
struct disk_status view_disk(const struct kernel *kernel, frame_t near);
