#include "sim/replay/execute.h"

#include "model/os/inspect.h"
#include "model/os/pager/syscalls.h"
#include "sim/replay/cast.h"
#include "sim/replay/given.h"

/* A program has no conditions, so this many in one process can only be an endless loop. */
#define MAX_EXECS 4096U

void thread_change_memory(struct processor *processor, struct thread *thread,
                          const struct command *call)
{
    struct page_range lost = memory_syscall(thread->process, call);

    shadow_forget(&processor->shadow, &thread->shadow, lost.first, lost.end);
}

void thread_move_memory(struct processor *processor, struct thread *thread,
                        const struct command *range, vaddr_t to)
{
    unsigned shift = processor->kernel->page_shift;
    struct page_range pages = {range->address >> shift, (range->address + range->size) >> shift};

    memory_move(thread->process, pages, to >> shift);
    shadow_move(&processor->shadow, &thread->shadow, pages.first, pages.end, to >> shift);
}

struct process *thread_fork(struct processor *processor, struct thread *thread,
                            const struct program *program)
{
    struct process *child = process_fork(thread->process, program);

    if (child && child->state != PROCESS_ENDED)
        shadow_fork(&processor->shadow, &processor_thread(processor, child)->shadow,
                    &thread->shadow);
    return child;
}

void thread_exec(struct processor *processor, struct thread *thread, const struct program *program)
{
    feed_destroy(&thread->feed);
    shadow_forget(&processor->shadow, &thread->shadow, 0, NO_PAGE);
    process_exec(thread->process, program);
}

static void exec_program(struct processor *processor, struct thread *thread,
                         const struct program *program)
{
    struct process *process = thread->process;
    struct kernel *kernel = processor->kernel;

    /* --limit ends a loop that makes references. */
    if (kernel->config->limit != NEVER && process->references > thread->references_at_exec)
        thread->execs = 0;
    thread->references_at_exec = process->references;
    if (++thread->execs > MAX_EXECS) {
        fail(kernel->error,
             "%s:%u: exec %s is this process's exec number %u, so the loop would never end; break "
             "it, or stop it with --limit",
             process->program->file, process->line, program->name, thread->execs);
        return;
    }
    thread_exec(processor, thread, program);
    thread->next_command = 0;
    thread->program_started = false;
}

/* Pinning may block on a fault, after which the command is run again. */
static void start_io(struct thread *thread, const struct command *command)
{
    struct process *process = thread->process;

    if (command->size == 0 ||
        process->kernel->memory->pin(process, command->address, command->size))
        process_start_io(process, command->time);
    else
        thread->next_command--;
}

static void execute(struct processor *processor, struct thread *thread,
                    const struct command *command)
{
    struct kernel *kernel = processor->kernel;
    struct process *process = thread->process;

    switch (command->kind) {
    case COMMAND_MMAP:
    case COMMAND_MUNMAP:
    case COMMAND_MPROTECT:
    case COMMAND_BRK:
    case COMMAND_MADVISE:
        thread_change_memory(processor, thread, command);
        break;
    case COMMAND_TRACE:
        if (feed_needs_cast(process, command)) {
            cast_open(processor, thread, command->trace);
            break;
        }
        kernel->memory->open_to_trace(process);
        /* fall through */
    case COMMAND_ACCESS:
    case COMMAND_TOUCH:
        thread->command = command;
        feed_open(&thread->feed, process, command);
        break;
    case COMMAND_FORK:
        thread_fork(processor, thread, command->program);
        break;
    case COMMAND_EXEC:
        exec_program(processor, thread, command->program);
        break;
    case COMMAND_WAIT:
        process_wait_for_children(process);
        break;
    case COMMAND_EXIT:
        process_exit(process);
        break;
    case COMMAND_COMPUTE:
        thread->computing = config_cycles(kernel->config, command->time);
        break;
    case COMMAND_IO:
        start_io(thread, command);
        break;
    case COMMAND_RESIDENT:
        given_place(processor, thread, command);
        break;
    case COMMAND_PMAP:
        inspect_address_space(process);
        break;
    case COMMAND_MEMINFO:
        inspect_memory(kernel, EVENT_MEMINFO);
        break;
    case COMMAND_VMSTAT:
        inspect_memory(kernel, EVENT_VMSTAT);
        break;
    }
}

void command_execute_next(struct processor *processor, struct thread *thread)
{
    struct process *process = thread->process;
    const struct policy_type *policy = processor->kernel->replacement.type;

    if (!thread->program_started && policy && policy->reads_ahead)
        feed_read_ahead(&thread->feed, process);
    thread->program_started = true;

    if (thread->next_command == process->program->command_count) {
        process_exit(process);
        return;
    }

    const struct command *command = &process->program->commands[thread->next_command++];

    process->line = command->line;
    execute(processor, thread, command);
}
