/* Swapping a whole process: its pages go out together, and come back together before it runs. */
#pragma once

#include <stdbool.h>

struct process;

/* Suspends it, and evicts every page that no process in memory shares. */
void swapper_out(struct process *process);
/* Brings back what went out, as far as frames allow. False while the process must wait. */
bool swapper_in(struct process *process);
