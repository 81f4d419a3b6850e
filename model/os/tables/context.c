#include "model/os/tables/context.h"

#include "model/base/allocate.h"
#include "model/os/base/kernel.h"

#include <stdlib.h>

static bool has_registers(const struct kernel *kernel)
{
    return kernel->config->mmu.mode == MODE_REGISTERS;
}

/* With --asids 0 every space runs as ASID 0, so each switch takes it from the last and flushes. */
static unsigned asid_count(const struct kernel *kernel)
{
    return (unsigned)max_u64(kernel->config->mmu.asids, 1);
}

void contexts_init(struct kernel *kernel)
{
    kernel->contexts.owners = allocate(asid_count(kernel), sizeof(struct process *));
}

void contexts_destroy(struct kernel *kernel)
{
    free(kernel->contexts.owners);
}

static void fence(struct kernel *kernel, struct fence what)
{
    if (has_registers(kernel))
        return;
    kernel->work++;
    kernel->counters->fences++;
    kernel->mmu->fence(kernel->mmu, what);
}

/* A space with no ASID has nothing in the TLB that can ever be used again. */
void context_fence_page(struct process *process, page_t page)
{
    if (process->space.asid != NO_ASID)
        fence(process->kernel, (struct fence){.by_address = true,
                                              .by_asid = true,
                                              .va = page << process->kernel->page_shift,
                                              .asid = process->space.asid});
}

void context_fence_space(struct process *process)
{
    struct kernel *kernel = process->kernel;

    if (process->space.asid != NO_ASID)
        fence(kernel, (struct fence){.by_asid = kernel->config->mmu.asids > 0,
                                     .asid = process->space.asid});
}

static void give_up_asid(struct process *process)
{
    struct contexts *contexts = &process->kernel->contexts;

    if (process->space.asid == NO_ASID)
        return;
    contexts->owners[process->space.asid] = NULL;
    contexts->owned--;
    process->space.asid = NO_ASID;
}

/* The next free ASID, or when all are owned simply the next. One used before is fenced. */
static void assign_asid(struct process *process)
{
    struct contexts *contexts = &process->kernel->contexts;
    unsigned count = asid_count(process->kernel), asid;

    do {
        asid = contexts->hand;
        contexts->hand = (asid + 1) % count;
    } while (contexts->owners[asid] && contexts->owned < count);

    if (contexts->owners[asid])
        give_up_asid(contexts->owners[asid]);
    contexts->owners[asid] = process;
    contexts->owned++;
    process->space.asid = asid;
    if (asid < contexts->ever_used)
        context_fence_space(process);
    else
        contexts->ever_used = asid + 1;
}

/* The table in RAM is where the registers are saved. */
static void exchange_registers(struct kernel *kernel, struct process *out, struct process *in)
{
    uint64_t count = pages_in(kernel, UINT64_C(1) << kernel->config->mmu.address_bits);

    for (page_t page = 0; page < count; page++) {
        if (out)
            table_write(kernel, page_table_slot(kernel, out->space.table.root, page, 0),
                        kernel->mmu->read_register(kernel->mmu, page));
        kernel->mmu->write_register(
            kernel->mmu, page,
            table_read(kernel, page_table_slot(kernel, in->space.table.root, page, 0)));
    }
}

void context_activate(struct process *process)
{
    struct kernel *kernel = process->kernel;
    struct contexts *contexts = &kernel->contexts;
    struct space *space = &process->space;

    if (contexts->current == process && contexts->length == space->table.length)
        return;

    cycles_t work = work_begin(kernel);

    if (space->asid == NO_ASID)
        assign_asid(process);
    if (has_registers(kernel) && contexts->current != process)
        exchange_registers(kernel, contexts->current, process);
    kernel->mmu->set_context(kernel->mmu, &(struct mmu_context){
                                              .root = space->table.root,
                                              .length = space->table.length,
                                              .asid = space->asid,
                                              .user = true,
                                              .update_ad = kernel->config->paging.ad == BY_HARDWARE,
                                          });
    contexts->current = process;
    contexts->length = space->table.length;
    /* The clock starts with the first process in place. */
    if (contexts->any_yet)
        work_end(kernel, work, OS_SWITCH);
    contexts->any_yet = true;
}

void context_release(struct process *process)
{
    give_up_asid(process);
    if (process->kernel->contexts.current == process)
        process->kernel->contexts.current = NULL;
}

static bool is_in_registers(const struct process *process)
{
    return has_registers(process->kernel) && process->kernel->contexts.current == process;
}

static page_t register_for(const struct process *process, paddr_t entry)
{
    return (entry - process->space.table.root) / sizeof(pte_t);
}

pte_t context_read_pte(struct process *process, paddr_t entry)
{
    struct kernel *kernel = process->kernel;

    if (!is_in_registers(process))
        return table_read(kernel, entry);
    kernel->work++;
    return kernel->mmu->read_register(kernel->mmu, register_for(process, entry));
}

void context_write_pte(struct process *process, paddr_t entry, pte_t pte)
{
    struct kernel *kernel = process->kernel;

    if (is_in_registers(process)) {
        kernel->work++;
        kernel->mmu->write_register(kernel->mmu, register_for(process, entry), pte);
    } else {
        table_write(kernel, entry, pte);
    }
}
