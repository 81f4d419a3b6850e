/* What a policy can see of the OS and ask of it: the functions behind struct frames. */
#pragma once

#include <mmulab/policy.h>

struct kernel;

/* To be the `view` of a struct frame_set. */
struct frames policy_view(struct kernel *kernel);
