#include "sim/replay/given.h"

#include "model/os/pager/resident.h"
#include "sim/replay/execute.h"

/* A hardware walker takes no entry from the OS, so it is made to walk. */
static void cache_translation(struct processor *processor, struct process *process, vaddr_t va,
                              pte_t pte)
{
    struct kernel *kernel = processor->kernel;
    const struct mmu_config *mmu = &kernel->config->mmu;
    struct process *running = kernel->scheduler.running;
    bool readable = pte_allows(&kernel->tables.format, pte, ACCESS_LOAD);
    struct attempt attempt = {.va = va, .op = readable ? ACCESS_LOAD : ACCESS_FETCH};

    /* Without ASIDs the TLB holds only the running process's pages. */
    if (mmu->tlb_entries == 0 || (process != running && mmu->asids < 2))
        return;
    context_activate(process);
    if (mmu->walker == BY_SOFTWARE) {
        kernel->mmu->write_tlb(kernel->mmu, va, pte, kernel->tables.leaf_level);
    } else {
        processor->engine->attempt(processor->engine, &attempt);
        kernel_wrote(kernel, attempt.pa, 1); /* the byte is not to stay in the data cache */
    }
    context_activate(running);
}

void given_place(struct processor *processor, struct thread *thread, const struct command *command)
{
    struct kernel *kernel = processor->kernel;
    struct counters counters = *kernel->counters;
    struct cycle_watcher *watcher = processor->engine->watcher;
    unsigned wanted = kernel->observers->wanted;
    cycles_t now = kernel->now;

    kernel->observers->wanted = 0;
    processor->engine->watcher = NULL;

    pte_t pte = resident_place(thread->process, command);

    if (pte && command->given.in_tlb)
        cache_translation(processor, thread->process, command->address, pte);

    /* Memory in use is no cost, but a fact. */
    counters.peak_frames = kernel->counters->peak_frames;
    counters.page_table_bytes = kernel->counters->page_table_bytes;
    *kernel->counters = counters;
    kernel->now = now;
    kernel->observers->wanted = wanted;
    processor->engine->watcher = watcher;
}

static bool only_describes_memory(enum command_kind kind)
{
    return kind == COMMAND_RESIDENT || kind == COMMAND_MMAP || kind == COMMAND_MPROTECT ||
           kind == COMMAND_MUNMAP || kind == COMMAND_BRK;
}

static size_t set_up_length(const struct program *program)
{
    size_t length = 0;

    for (size_t i = 0; i < program->command_count; i++) {
        if (!only_describes_memory(program->commands[i].kind))
            break;
        if (program->commands[i].kind == COMMAND_RESIDENT)
            length = i + 1;
    }
    return length;
}

void given_set_up(struct processor *processor)
{
    struct kernel *kernel = processor->kernel;

    for (size_t i = 0; i < kernel->processes.count; i++) {
        struct process *process = kernel->processes.all[i];

        for (size_t left = set_up_length(process->program); left > 0; left--) {
            if (failed(kernel->error) || process->state == PROCESS_ENDED)
                break;
            command_execute_next(processor, processor_thread(processor, process));
        }
    }
}
