/* Carries out a program's commands, each as a call on the OS and on the shadow copy. */
#pragma once

#include "sim/replay/processor.h"

/* The end of the program is an `exit`. */
void command_execute_next(struct processor *processor, struct thread *thread);
