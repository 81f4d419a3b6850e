#include "model/os/pager/refill.h"

#include "model/os/base/kernel.h"

void refill_account(struct kernel *kernel, paddr_t entry, pte_t pte, bool write)
{
    ++*(write ? &kernel->counters->pte_writes : &kernel->counters->pte_reads);
    notify(kernel->observers, &(struct event){.kind = EVENT_PTE, .pte = {entry, pte, write}});
    kernel_spend(kernel, write ? CYCLES_AD_UPDATE : CYCLES_WALK, OS_REFILL, kernel->memory_cycles);
}

bool refill_tlb(struct process *process, vaddr_t va, enum access op)
{
    struct kernel *kernel = process->kernel;
    const struct pte_format *format = &kernel->tables.format;
    const struct page_table *table = &process->space.table;
    page_t page = va >> kernel->page_shift;
    unsigned level = kernel->tables.mode->levels;
    paddr_t base = table->root, entry;
    pte_t pte;

    kernel_spend(kernel, CYCLES_OS, OS_REFILL,
                 config_cycles(kernel->config, kernel->config->refill_time));
    if (level == 1 && page >= table->length)
        return false;
    do {
        entry = page_table_slot(kernel, base, page, --level);
        pte = table_read(kernel, entry);
        refill_account(kernel, entry, pte, false);
        base = pte_address(format, pte);
    } while (level > kernel->tables.leaf_level && pte_is_pointer(format, pte));

    if (!pte_allows(format, pte, op))
        return false;
    if (pte_marks(format, op) & ~pte) {
        if (kernel->config->paging.ad == BY_SOFTWARE)
            return false;
        pte |= pte_marks(format, op);
        table_write(kernel, entry, pte);
        refill_account(kernel, entry, pte, true);
    }
    kernel->mmu->write_tlb(kernel->mmu, va, pte, level);
    kernel->counters->tlb_refills++;
    return true;
}
