/* The processor: runs whichever process the OS chooses, one command or reference after another. */
#pragma once

#include "sim/engine/engine.h"
#include "sim/replay/feed.h"
#include "sim/replay/shadow.h"

/* Where a process is in its program. */
struct thread {
    struct process *process;
    size_t next_command;
    bool program_started;
    unsigned execs;
    uint64_t references_at_exec;
    cycles_t computing; /* what is left of a `compute` */
    struct feed feed;
    const struct command *command; /* that the feed is for */
    struct cast *cast;             /* if it is one of a trace's processes, this fills its feed */
    struct shadow_space shadow;

    /* A reference that has begun and not yet ended, because it trapped. */
    bool in_flight;
    struct reference_event reference;
    cycles_t began;
    unsigned traps;
};

struct processor {
    struct kernel *kernel;
    struct engine *engine;
    struct shadow shadow;
    paddr_t user_memory_end;
    unsigned in_flight; /* threads */
    bool warming_up;
    uint64_t next_progress;
    struct observer undertaker; /* hears of each process's end */
    struct cast *casts;
    struct thread *threads[MAX_PROCESSES];
};

/* Runs until no process is left, the limit is reached or the run fails. */
void processor_run(struct processor *processor, struct observers *observers);
void processor_destroy(struct processor *processor);

struct thread *processor_thread(struct processor *processor, struct process *process);
