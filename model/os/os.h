/* The operating system as a whole: starting it, stopping it and asking what it is doing. */
#pragma once

#include "model/observer.h"
#include "model/workload.h"

struct kernel;

/* How much RAM the kernel needs: user memory from address 0, and its own above that. */
uint64_t kernel_ram_size(const struct config *config, const struct workload *workload);

bool kernel_start(struct kernel *kernel);
/* Ends the processes that remain, and counts in `leaks` whatever is then still held. */
void kernel_stop(struct kernel *kernel);
void kernel_destroy(struct kernel *kernel);

/* The warm-up is over. */
void kernel_restart_counters(struct kernel *kernel);
struct os_status kernel_status(const struct kernel *kernel);
