/* Carrying out a program's commands, other than the references that they stand for. */
#pragma once

#include "sim/replay/processor.h"

/* The process exits if its program has no more. */
void command_execute_next(struct processor *processor, struct thread *thread);

/* System calls, each of which changes the shadow copy as the OS changes the process. */
void thread_change_memory(struct processor *processor, struct thread *thread,
                          const struct command *call);
void thread_move_memory(struct processor *processor, struct thread *thread,
                        const struct command *range, vaddr_t to);
/* Returns the child, which may already have been killed; NULL if the run has failed. */
struct process *thread_fork(struct processor *processor, struct thread *thread,
                            const struct program *program);
void thread_exec(struct processor *processor, struct thread *thread, const struct program *program);
