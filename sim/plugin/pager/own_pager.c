#include "sim/plugin/pager/own_pager.h"

#include "model/base/allocate.h"
#include "sim/plugin/pager/audit.h"
#include "sim/plugin/pager/calls.h"
#include "sim/plugin/pager/guard.h"
#include "sim/plugin/pager/moves.h"
#include "sim/plugin/pager/traps.h"

#include <dlfcn.h>

static struct session *session_of(const struct process *process)
{
    return process->kernel->memory_state;
}

/* ---- Starting and stopping ---- */

static bool check_workload(const struct workload *workload, struct error *error)
{
    for (size_t i = 0; i < workload->program_count; i++) {
        const struct program *program = workload->programs[i];

        for (size_t j = 0; j < program->command_count; j++) {
            const struct command *command = &program->commands[j];

            if (command->kind != COMMAND_TRACE && command->kind != COMMAND_COMPUTE)
                return fail(error,
                            "%s:%u: this command needs the built-in OS; with --pager, run a trace, "
                            "--refs or --generate, or a scenario of only trace and compute",
                            program->file, command->line);
        }
    }
    return true;
}

static struct pager_machine describe_machine(const struct kernel *kernel)
{
    const struct table_pool *tables = &kernel->tables;
    const struct config *config = kernel->config;
    unsigned page_number_bits = (unsigned)config->mmu.address_bits - kernel->page_shift;

    return (struct pager_machine){
        .mode = tables->mode->name,
        .frames = kernel->frames.count,
        .page_size = kernel->page_size,
        .levels = tables->mode->levels - tables->leaf_level,
        .index_bits = tables->mode->levels > 1 ? tables->mode->index_bits : page_number_bits,
        .pte_size = tables->mode->pte_size,
        .table_size = tables->table_size,
        .ppn_unit = UINT64_C(1) << tables->format.unit_bits,
        .tables_start = tables->unused,
        .tables_end = kernel->ram->size,
        .software_walker = config->mmu.walker == BY_SOFTWARE,
        .software_ad = config->paging.ad == BY_SOFTWARE,
    };
}

static void *find_hook(struct session *session, enum hook hook, const char *form)
{
    void *function = dlsym(session->library, hook_name(hook));

    if (!function)
        fail(session->kernel->error, "--pager %s must define %s, and not as static", session->path,
             form);
    return function;
}

static bool open_library(struct session *session, const struct library *library)
{
    struct error *error = session->kernel->error;

    session->library = library_open_copy(library);
    if (!session->library)
        return fail(error, "--pager %s cannot be loaded from %s", library->path, library->folder);

    struct pager_machine *machine = dlsym(session->library, "machine");
    struct pager_link **link = dlsym(session->library, "mmulab_link");

    if (!machine || !link)
        return fail(error, "--pager %s must #include <mmulab/pager.h>", library->path);
    *machine = session->machine;
    *link = &session->link;
    session->start = find_hook(session, HOOK_START, "void pager_start(void)");
    session->fault =
        find_hook(session, HOOK_FAULT, "void pager_fault(uint64_t va, enum operation operation)");
    if (machine->software_walker)
        session->tlb_miss = find_hook(session, HOOK_TLB_MISS,
                                      "bool pager_tlb_miss(uint64_t va, enum operation operation) "
                                      "for --walker software");
    return !failed(error);
}

static void on_attempt(struct observer *observer, const struct event *event)
{
    audit_attempt(CONTAINER_OF(observer, struct session, auditor), event->attempt.result);
}

/* There is no daemon or cleaner to tell. */
static void ignore_transfer(struct kernel *kernel, bool wrote)
{
    (void)kernel, (void)wrote;
}

static const struct memory_upcalls upcalls = {.transfer_finished = ignore_transfer};

static bool start(struct kernel *kernel)
{
    const struct library *library =
        &CONTAINER_OF(kernel->memory, struct own_pager, manager)->library;
    struct session *session = kernel->memory_state = allocate(1, sizeof *session);

    kernel->upcalls = &upcalls;
    guard_begin();
    frames_init(kernel);
    if (!check_workload(kernel->workload, kernel->error) || !tables_init(kernel))
        return false;
    *session = (struct session){
        .link = calls_link(),
        .auditor = {.wanted = EVENT_BIT(EVENT_ATTEMPT), .notify = on_attempt},
        .kernel = kernel,
        .path = library->path,
        .machine = describe_machine(kernel),
    };
    observers_add(kernel->observers, &session->auditor);
    return open_library(session, library) && swap_create(kernel, NO_BLOCK);
}

/* The pager is not asked to clear up, so it can leak nothing. */
static uint64_t stop(struct kernel *kernel)
{
    return frames_in_use(kernel);
}

static void destroy(struct kernel *kernel)
{
    struct session *session = kernel->memory_state;

    if (!session)
        return;
    guard_end();
    if (session->library)
        dlclose(session->library);
    map_clear(&session->table_pages);
    frames_destroy(kernel);
    free(session);
}

/* ---- The one process ---- */

static void create(struct process *process, struct process *parent)
{
    struct session *session = session_of(process);

    (void)parent;
    if (session->process) {
        fail(process->kernel->error,
             "--pager serves a single process, but this run starts a second; leave out --pager, or "
             "run one process's references");
        return;
    }
    session->process = process;
    space_fill_for_trace(process);
}

static void release(struct process *process)
{
    if (session_of(process)->process == process)
        moves_forget_pages(session_of(process));
    regions_destroy(&process->regions);
}

static void balance(struct kernel *kernel)
{
    struct process *process = ((struct session *)kernel->memory_state)->process;

    if (process && process->suspended && process->state != PROCESS_ENDED)
        scheduler_admit(process);
}

static bool prepare(struct process *process)
{
    struct session *session = session_of(process);

    if (failed(process->kernel->error))
        return false;
    if (session->started)
        return true;
    session->started = true;
    return traps_start(session);
}

static bool trap(struct process *process, const struct attempt *attempt)
{
    return traps_take(session_of(process), attempt);
}

static void leave_alone(struct process *process)
{
    (void)process;
}

static uint64_t never(const struct process *process)
{
    (void)process;
    return NEVER;
}

/* What is left out is asked for only by the commands that check_workload refuses. */
static const struct memory_manager manager = {
    .ram_size = tables_ram_size,
    .start = start,
    .stop = stop,
    .destroy = destroy,
    .create = create,
    .release = release,
    .open_to_trace = leave_alone,
    .balance = balance,
    .prepare = prepare,
    .activate = leave_alone,
    .trap = trap,
    .references_until_tick = never,
    .tick = leave_alone,
    .free_frames = frames_free,
};

const struct own_pager *own_pager_load(const char *path, struct error *error)
{
    static struct own_pager *loaded;
    const char *ending = strrchr(path, '.');
    struct own_pager *pager;
    struct library library;

    for (pager = loaded; pager; pager = pager->next) {
        if (strcmp(pager->library.path, path) == 0)
            return pager;
    }
    if (!ending || strcmp(ending, ".c") != 0) {
        fail(error, "--pager %s: name a C file, which ends in .c, such as examples/pagers/fifo.c",
             path);
        return NULL;
    }
    if (!library_load(&library, "--pager", path, error))
        return NULL;
    pager = allocate(1, sizeof *pager);
    *pager = (struct own_pager){manager, library, loaded};
    return loaded = pager;
}
